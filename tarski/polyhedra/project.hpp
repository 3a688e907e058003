// Conjunctions of equations and inequalities as polyhedra: the way into this folder.
#pragma once

#include <optional>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

// Eliminates existential variables from a conjunction of linear equations and inequalities. The answer is such a
// conjunction, without redundant atoms, and right where the context holds. Nothing for another kind of formula, or one
// with too many variables for dense matrices.
std::optional<Formula> shadow_of_polyhedron(const Formula& conjunction, const std::vector<Variable>& variables,
                                            const Formula& context = {});

// Drops the atoms among the conjuncts that follow, by linear reasoning on monomials, from the other atoms and those of
// the context. For a linear conjunction in a linear context, no shorter conjunction is equivalent.
Formula without_redundant_atoms(const Formula& conjunction, const Formula& context = {});

}  // namespace thom
