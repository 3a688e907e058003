// Putting numbers that are no polynomials into a formula (Weispfenning, "Quantifier elimination for real algebra:
// the quadratic case and beyond", 1997).
#pragma once

#include "lang/formula.hpp"

namespace thom {

// (numerator + direction * sqrt(radicand)) / denominator, which is only used where it is a real number.
struct RootExpression {
  Polynomial numerator, denominator;
  Polynomial radicand;
  Sign direction = Sign::zero;
  Relation denominator_signs = Relation::not_equal;

  // Of c[0] + c[1]*x.
  static RootExpression linear(const std::vector<Polynomial>& c, Relation leading_signs);
  // Of c[0] + c[1]*x + c[2]*x^2: the root where the slope has this sign, or is zero.
  static RootExpression quadratic(const std::vector<Polynomial>& c, Sign slope, Relation leading_signs);
  // Where it is a real number.
  Formula guard() const;
};

Formula at_root(const Formula& formula, Variable x, const RootExpression& root);
// For x a little above the root.
Formula just_above_root(const Formula& formula, Variable x, const RootExpression& root);
// For all x far enough to one side.
Formula at_infinity(const Formula& formula, Variable x, Sign side);

}  // namespace thom
