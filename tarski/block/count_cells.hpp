// All numbers of solutions at once: one decomposition of the parameters by the discriminant variety, and a count over
// each of its cells. shortcut.hpp says why the count is the same all over a cell.
#pragma once

#include "tarski/block/system.hpp"
#include "tarski/count.hpp"

namespace thom {

// Nothing unless the body falls into cases with as many equations as unknowns, whose solutions stay finitely many and
// bounded under the assumption, which has no quantifiers.
std::optional<SolutionCounts> count_over_cells(const BlockSystem& system, const Formula& assumption, bool is_generic);

}  // namespace thom
