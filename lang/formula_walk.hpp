// Questions about a whole formula, and changes to it. Each visits a shared part once.
#pragma once

#include <functional>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

// Visits the distinct parts from left to right, and enters those for which `visit` says so.
void visit_parts(const Formula& formula, const std::function<bool(const Formula&)>& visit);

// The distinct atoms, in order of appearance.
std::vector<Formula> atoms_of(const Formula& formula);
std::vector<Polynomial> polynomials_of(const Formula& formula);
bool is_linear(const Formula& formula);

// The operands of nested conjunctions (disjunctions), or the formula itself; none for true (false).
std::vector<Formula> conjuncts_of(const Formula& formula);
std::vector<Formula> disjuncts_of(const Formula& formula);

std::vector<Variable> free_variables(const Formula& formula);  // rising
bool occurs_free(Variable x, const Formula& formula);
// A variable above all that occur, free or bound.
Variable first_unused_variable(const Formula& formula);

// Replaces each atom. The caller sees to it that no variable is captured.
Formula map_atoms(const Formula& formula, const std::function<Formula(const Formula&)>& replacement);

// An open set that differs from that of the formula, which has no quantifiers, only on zeros of its polynomials.
Formula with_strict_atoms(const Formula& formula);

// Replaces each outermost quantified part.
Formula map_quantified_parts(const Formula& formula, const std::function<Formula(const Formula&)>& replacement);

// Renames free and bound variables alike; the renaming must be one-to-one.
Formula renamed(const Formula& formula, const std::function<Variable(Variable)>& renaming);

// The variables and the body of a quantifier, under new names.
struct Opened {
  std::vector<Variable> variables;  // in the order of bound()
  Formula body;
};
// The names are taken from `next` on, which moves past them. The formula has none of those.
Opened opened(const Formula& quantified, Variable& next);

// Puts a number in place of the free occurrences of x.
Formula substituted(const Formula& formula, Variable x, const Rational& value);

// The truth of a formula without quantifiers, given the signs of its polynomials.
bool holds(const Formula& formula, const SignOracle& sign_of_polynomial);
// An oracle that asks the given one only once about each polynomial.
SignOracle remembering(SignOracle sign_of_polynomial);

}  // namespace thom
