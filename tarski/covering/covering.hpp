// Cylindrical algebraic coverings with quantifiers and free variables (Kremer and Nalbach, "Cylindrical algebraic
// coverings for quantifiers", 2022). A sample is tried, its truth is widened to an interval, and only the
// polynomials that explain the intervals are projected.
#pragma once

#include "tarski/cylinder/cell_counter.hpp"
#include "tarski/cylinder/ordered_problem.hpp"
#include "tarski/cylinder/truth_tree.hpp"

namespace thom {

TruthTree solve_by_covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter);

// The same on the open cells of the free variables alone.
GenericTree solve_generically_by_covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter);

}  // namespace thom
