#pragma once

#include <map>

#include "lang/formula.hpp"
#include "lifting/describe.hpp"

namespace thom {

// Exact values for all variables; one that was never given a value is zero. Irrational values are rational functions
// of one sample point, whose coordinates have names of their own. Copies share its roots, so a model and its copies
// belong to one thread at a time.
class Model {
 public:
  Model() = default;
  // The i-th coordinate of the point is the value of names[i].
  Model(SamplePoint point, const std::vector<Variable>& names);

  void assign(Variable x, Rational value);
  // Gives x the present value of the quotient, whose denominator is not zero.
  void assign(Variable x, const Polynomial& numerator, const Polynomial& denominator);
  // Gives these variables the values that they have in another model.
  void adopt(const Model& other, const std::vector<Variable>& variables);

  // The value, if it is known to be rational without further work; otherwise null.
  const Rational* rational(Variable x) const;
  Sign sign_of(const Polynomial& p) const;
  // The value of a quotient whose denominator is not zero, as a root of a polynomial in `name`.
  AlgebraicNumber value_of(const Polynomial& numerator, const Polynomial& denominator, Variable name) const;
  AlgebraicNumber value_of(Variable x) const { return value_of(Polynomial(x), 1, x); }
  // The formula has no quantifiers.
  bool satisfies(const Formula& formula) const;

 private:
  // In the coordinates of the point, where the denominator is positive.
  struct Quotient {
    Polynomial numerator, denominator;
  };
  Quotient at_point(const Polynomial& p) const;
  Quotient at_point(const Polynomial& numerator, const Polynomial& denominator) const;

  SamplePoint point_;
  std::map<Variable, Rational> rationals_;
  std::map<Variable, Quotient> quotients_;
};

}  // namespace thom
