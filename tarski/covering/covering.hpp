// Cylindrical algebraic coverings with quantifiers and free variables (Kremer and Nalbach, "Cylindrical algebraic
// coverings for quantifiers", 2022). A sample is tried, its truth is widened to an interval, and only the
// polynomials that explain the intervals are projected.
#pragma once

#include "tarski/cylinder/cell_counter.hpp"
#include "tarski/cylinder/evaluator.hpp"

namespace thom {

// Decides the quantifier of this variable at the point, with a reason if one is wanted, or declines. It may call its
// last argument, which finds the truth alone, by cells. In a generic run the truth may be wrong on the zeros of the
// reason.
using BlockShortcut = std::function<std::optional<CellTruth>(Variable, const SamplePoint&, bool wants_reason,
                                                             const std::function<bool()>& truth_by_cells)>;

TruthTree solve_by_covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter,
                            const BlockShortcut& shortcut = {});

// The same on the open cells of the free variables alone.
GenericTree solve_generically_by_covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter,
                                          const BlockShortcut& shortcut = {});

}  // namespace thom
