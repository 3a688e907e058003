// Partial cylindrical algebraic decomposition (Collins and Hong, 1991): project everything, then lift only as far
// as the truth is open.
#pragma once

#include "projection/operator_kind.hpp"
#include "tarski/cylinder/cell_counter.hpp"
#include "tarski/cylinder/ordered_problem.hpp"
#include "tarski/cylinder/truth_tree.hpp"

namespace thom {

// Where the input is not well-oriented for McCallum's operator or an equational constraint, it starts again without.
// The cylinders over the cells of the first variable are lifted on `jobs` threads.
TruthTree solve_by_cad(const OrderedProblem& problem, ProjectionOperator kind, int jobs, Projector& projector,
                       CellCounter& counter);

// The same on the open cells of the free variables alone.
GenericTree solve_generically_by_cad(const OrderedProblem& problem, ProjectionOperator kind, int jobs,
                                     Projector& projector, CellCounter& counter);

}  // namespace thom
