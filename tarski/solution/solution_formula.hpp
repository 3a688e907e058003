#pragma once

#include "tarski/cylinder/ordered_problem.hpp"
#include "tarski/cylinder/truth_tree.hpp"
#include "tarski/solution/exceptions.hpp"

namespace thom {

// A short formula for the problem's solution set, in polynomial comparisons and the original variables.
Formula solution_formula(const OrderedProblem& problem, const TruthTree& tree, Projector& projector);

// The same from the open cells alone.
GenericFormula generic_formula(const OrderedProblem& problem, const GenericTree& generic, Projector& projector);

}  // namespace thom
