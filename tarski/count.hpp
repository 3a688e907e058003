// For which values of its parameters a formula has 0, 1, 2, ... solutions.
#pragma once

#include <optional>

#include "tarski/eliminate.hpp"

namespace thom {

struct SolutionCounts {
  struct Case {
    std::optional<long> solutions;  // distinct ones; none for infinitely many
    Formula condition;
  };
  std::vector<Case> cases;  // those that occur, rising
  std::string engine;
  std::vector<Polynomial> exceptions;  // as in an Elimination
};

// The parameters are the other free variables, and the assumption speaks of them alone.
SolutionCounts count_solutions(const Formula& formula, const std::vector<Variable>& unknowns,
                               const EliminationOptions& options);

}  // namespace thom
