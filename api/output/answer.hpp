// An answer in the user's names, for people and as JSON.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "api/finding.hpp"
#include "api/output/json.hpp"
#include "lang/write.hpp"
#include "lifting/describe.hpp"

namespace thom {

class Answer {
 public:
  struct Assignment {
    Variable variable;
    AlgebraicNumber number;  // a root in that variable
  };

  // The question and the symbols must outlive the answer.
  Answer(const Question& question, const Symbols& symbols, Finding found);

  // Text is the whole answer. The other notations give `formula`, a solved form if they can, or a line for each case of
  // a count.
  std::string written(Notation notation) const;
  // "except perhaps where ...", which only text holds as a comment. Empty for an answer that is exact.
  std::string caveat(Notation notation) const;
  Json json() const;

  Finding finding;
  // The equivalent; the point of `solve`; the truth of `prove` and `equiv`; the condition on an optimum's value.
  Formula formula;
  std::string verdict;                           // one word
  std::optional<std::vector<Assignment>> point;  // all free variables of a solution, counterexample or optimum
  std::optional<AlgebraicNumber> bound;
  std::vector<std::pair<std::string, Formula>> conditions;  // where an optimum is attained, unbounded, infeasible

  std::optional<int> digits;
  std::string engine;
  bool cached = false;
  bool is_provisional = false;  // right, but a limit ended the search for a shorter one
  double seconds = 0;
  std::string statistics;  // lines for --stats

 private:
  void take(const Finding::Equivalent& equivalent);
  void take(const Finding::Witness& witness);
  void take(const Finding::Bound& found);
  void take(const Finding::ParametricBound& found);
  void take(const Finding::Counts& counts);
  void take(const Finding::Solved& solved);
  std::string solved_text(const SolvedForm& form, const std::string& remark = "") const;
  void set_point(const Finding::Point& roots);
  bool has_exception() const { return finding.exception && !finding.exception->is_false(); }
  std::string counts_text(const Finding::Counts& counts, Notation notation) const;
  std::string text() const;
  std::string point_text() const;
  std::string optimum_text() const;

  const Question* question_;
  const Symbols* symbols_;
};

// "error", "timeout" or "memout".
const char* status_word(const Error& error);
// The same members as Answer::json() begins with, for a query that has no answer.
Json error_json(const Error& error, double seconds);

}  // namespace thom
