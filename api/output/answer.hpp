// An answer in the user's names, for people and as JSON.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "api/output/json.hpp"
#include "api/question.hpp"
#include "db/record.hpp"
#include "lang/write.hpp"
#include "lifting/describe.hpp"

namespace thom {

class Answer {
 public:
  struct Assignment {
    Variable variable;
    AlgebraicNumber number;  // a root in that variable
  };

  // From a record as compute() lays it out. The question and the symbols must outlive the answer.
  Answer(const Question& question, const Symbols& symbols, Record record);

  // Text is the whole answer. The other notations give `formula`.
  std::string written(Notation notation) const;
  Json json() const;

  Record record;
  // The equivalent; the point of `solve`; the truth of `prove` and `equiv`; the condition on an optimum's value.
  Formula formula;
  std::string verdict;                           // one word
  std::optional<std::vector<Assignment>> point;  // all free variables of a solution, counterexample or optimum
  std::optional<AlgebraicNumber> bound;
  std::vector<std::pair<std::string, Formula>> conditions;  // where an optimum is attained, unbounded, infeasible

  std::string engine;
  bool cached = false;
  double seconds = 0;
  std::string statistics;  // lines for --stats

 private:
  void read_point(bool is_wanted);
  std::string text() const;
  std::string point_text() const;
  std::string optimum_text() const;

  const Question* question_;
  const Symbols* symbols_;
};

// The same members as Answer::json() begins with, for a query that has no answer.
Json error_json(const Error& error, double seconds);

// A line of --stats.
std::string timing_line(const std::string& phase, double seconds);

}  // namespace thom
