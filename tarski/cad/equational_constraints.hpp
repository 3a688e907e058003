#pragma once

#include <map>

#include "projection/operators.hpp"
#include "tarski/cylinder/ordered_problem.hpp"

namespace thom {

// Equations outside whose zeros the rest of the formula need not be looked at, by main variable: an existential
// or free variable gives false there, and a universal one true. Resultants carry them to lower variables
// (England, Bradford and Davenport, "CAD with equational constraints", 2020).
std::map<Variable, EquationalConstraint> equational_constraints(const OrderedProblem& problem, Projector& projector);

}  // namespace thom
