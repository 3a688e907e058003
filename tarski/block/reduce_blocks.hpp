// The first step of the block engine, which brings each innermost block into the form that suits it.
#pragma once

#include <optional>

#include "lang/formula.hpp"

namespace thom {

// How a count of the roots of one polynomial is treated.
enum class RootCounts { by_cells, by_sturm_habicht };

// An equivalent formula, under the assumption. Copies of a system are reduced together, linear unknowns are put in, and
// blocks with at most one parameter are eliminated where their critical points are finitely many. Nothing if the
// result holds nothing for the block engine, or for Sturm-Habicht sequences if those are asked for.
std::optional<Formula> with_reduced_blocks(const Formula& formula, const Formula& assumption, RootCounts root_counts);

}  // namespace thom
