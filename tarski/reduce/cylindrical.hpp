#pragma once

#include "lang/solved_form.hpp"

namespace thom {

// The solved form from a cylindrical decomposition. The formula has no quantifiers, and the assumption no unknowns.
SolvedForm solve_by_cells(const Formula& formula, const std::vector<Variable>& unknowns, const Formula& assumption);

}  // namespace thom
