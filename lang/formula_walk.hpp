// Questions about a whole formula, and changes to it. Each visits a shared part once.
#pragma once

#include <functional>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

// The distinct atoms, in order of appearance.
std::vector<Formula> atoms_of(const Formula& formula);
std::vector<Polynomial> polynomials_of(const Formula& formula);

// The operands of nested conjunctions (disjunctions), or the formula itself; none for true (false).
std::vector<Formula> conjuncts_of(const Formula& formula);
std::vector<Formula> disjuncts_of(const Formula& formula);

std::vector<Variable> free_variables(const Formula& formula);  // rising
bool occurs_free(Variable x, const Formula& formula);
// A variable above all that occur, free or bound.
Variable first_unused_variable(const Formula& formula);

// Replaces each atom. The caller sees to it that no variable is captured.
Formula map_atoms(const Formula& formula, const std::function<Formula(const Formula&)>& replacement);

// Renames free and bound variables alike; the renaming must be one-to-one.
Formula renamed(const Formula& formula, const std::function<Variable(Variable)>& renaming);

// Puts a number in place of the free occurrences of x.
Formula substituted(const Formula& formula, Variable x, const Rational& value);

// The truth of a formula without quantifiers, given the signs of its polynomials.
bool holds(const Formula& formula, const std::function<Sign(const Polynomial&)>& sign_of_polynomial);

}  // namespace thom
