// What can be seen of a polynomial without a context, worked out once.
#pragma once

#include <unordered_map>

#include "algebra/factor.hpp"

namespace thom {

struct Shape {
  // A normalised polynomial is a positive multiple of form - offset, where the form is primitive and has no constant
  // term.
  Polynomial form;
  Rational offset;
  std::vector<Term> terms;
  // If it is evidently a sum of squares: the signs left, and the bases, which all vanish where it does.
  Relation signs = Relation::always;
  std::vector<Polynomial> squares;
};

class Shapes {
 public:
  // Of a normalised polynomial that is not constant.
  const Shape& of(const Polynomial& p);
  // Large polynomials are only made square-free.
  const Factorisation& factorisation(const Polynomial& p);

 private:
  std::unordered_map<Polynomial, Shape> shapes_;
  std::unordered_map<Polynomial, Factorisation> factorisations_;
};

}  // namespace thom
