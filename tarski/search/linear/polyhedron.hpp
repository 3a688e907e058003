#pragma once

#include <optional>
#include <vector>

#include "lang/formula.hpp"

namespace thom::search {

// Eliminates existential variables from a conjunction of linear equations and inequalities, by Fourier and Motzkin's
// method with Chernikov's rules: a sum of inequalities is kept only if no other is made from a part of its summands.
// That takes no linear programming, and gives a convex hull by just its facets; other results may have redundant atoms.
// Gives nothing for another kind of formula, or if the inequalities become too many.
std::optional<Formula> project_polyhedron(const Formula& conjunction, std::vector<Variable> variables);

}  // namespace thom::search
