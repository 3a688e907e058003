// Formulas whose equations have finitely many complex solutions: the rest is tested at each real one.
#pragma once

#include "lifting/systems/real_solutions.hpp"
#include "tarski/search/portfolio.hpp"

namespace thom::search {

// Whether the formula, which has no quantifiers, implies equations that are as many as their variables. It is cheap.
bool may_be_finite_system(const Formula& formula);

struct FiniteCandidates {
  RealSolutions solutions;        // every model of the formula agrees with one of these
  std::vector<std::size_t> kept;  // those that satisfy the conjuncts in which all variables have values
  bool are_models;                // whether that is all conjuncts
};

// `last` is the variable, if any, whose values will be asked for.
std::optional<FiniteCandidates> finite_candidates(const Formula& formula, std::optional<Variable> last = {});

// Gives up unless the equations decide.
std::optional<Conclusion> decide_finite_system(const Formula& formula);

}  // namespace thom::search
