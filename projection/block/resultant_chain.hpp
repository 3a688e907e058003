// Eliminating unknowns from equations by successive resultants. Each result lies in the ideal of the equations, so it
// vanishes at every solution; it may vanish elsewhere too.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct ResultantChain {
  struct Step {
    Variable unknown;
    std::vector<Polynomial> equations;  // those that had the unknown; the first was taken against the others
  };
  std::vector<Step> steps;
  std::vector<Polynomial> remaining;  // free of the eliminated unknowns

  // Whether a solution of the remaining equations is at least as multiple as all the solutions over it together. It
  // is not where an unknown of higher degree was in one equation only, and so left no trace.
  bool counts_solutions() const;
};

// Eliminates the unknowns from the last to the first. Nothing if a resultant is zero.
std::optional<ResultantChain> resultant_chain(std::vector<Polynomial> equations, std::span<const Variable> unknowns);

// What remains of one equation more than there are unknowns, if that is one polynomial.
std::optional<Polynomial> eliminant(std::vector<Polynomial> equations, std::span<const Variable> unknowns);

}  // namespace thom
