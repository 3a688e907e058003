#pragma once

#include "lang/solved_form.hpp"

namespace thom {

// Solves each atom of a formula without quantifiers for its last unknown, by cases on the signs of its coefficients.
// Nothing else is decomposed, so any number of parameters will do. The result need only be right in the context.
SolvedForm solve_by_atoms(const Formula& formula, const std::vector<Variable>& unknowns, const Formula& context);

}  // namespace thom
