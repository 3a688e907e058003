// A variable that stands for a radical has exactly one value, so either quantifier may bind it.
#pragma once

#include "lang/formula.hpp"

namespace thom {

// Gives each radical the quantifier that is around it, which saves an alternation. Its equation can then be solved for
// a variable under the root. The whole formula counts as being under `exists` if `is_under_exists`.
Formula with_radicals_in_outer_blocks(const Formula& formula, bool is_under_exists = false);

}  // namespace thom
