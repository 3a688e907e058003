// Solving a formula for some of its variables.
#pragma once

#include "lang/solved_form.hpp"

namespace thom {

// An equivalent form in which each comparison has its last unknown alone on one side. The formula has no quantifiers,
// and the assumption has neither those nor unknowns.
SolvedForm solved_for(const Formula& formula, const std::vector<Variable>& unknowns, const Formula& assumption,
                      int jobs = 1);

}  // namespace thom
