// What the engines find for a question, in the question's variables. Workers send it and databases keep it as a Record.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "api/question.hpp"
#include "db/record.hpp"
#include "lang/solved_form.hpp"

namespace thom {

struct Finding {
  // A variable's value: a real root, counted from 1 and rising, of an irreducible polynomial in that variable.
  struct Root {
    Polynomial minimal;
    long index;
    friend bool operator==(const Root&, const Root&) = default;
  };
  using Point = std::vector<Root>;  // a variable that is left out does not matter

  // For qe.
  struct Equivalent {
    Formula formula;
  };
  // For solve a solution, and for prove and equiv a counterexample, if there is one.
  struct Witness {
    std::optional<Point> point;
  };
  // For an optimum without parameters.
  struct Bound {
    enum class Kind { infeasible, unbounded, approached, attained };
    Kind kind;
    std::optional<Root> value;
    Point place;  // if it is attained
  };
  // For reduce.
  struct Solved {
    Formula formula;
    SolvedForm form;
  };
  // For an optimum with parameters. `value` also has the question's variable for the value.
  struct ParametricBound {
    Formula value, attained, unbounded, infeasible;
    struct Explicit {
      SolvedForm value, place;
    };
    std::optional<Explicit> witness;
  };
  // For count: each number of solutions that occurs, rising.
  struct Counts {
    struct Case {
      std::optional<long> solutions;  // none for infinitely many, which come last
      Formula condition;
    };
    std::vector<Case> cases;
  };

  std::variant<Equivalent, Witness, Bound, ParametricBound, Counts, Solved> content;
  std::optional<Formula> exception;  // of a generic answer: where it may be wrong
};

Record to_record(const Finding& finding);
// Throws DamagedRecord if the record does not have the form that such a question calls for.
Finding from_record(Record record, Question::Kind kind, bool is_generic);

}  // namespace thom
