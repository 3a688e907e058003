// Most input is sums of monomials. These gather a whole sum before making one polynomial of it, which is several times
// faster than an operation for each sign in the text, and linear where adding in pairs would be quadratic.
#pragma once

#include <optional>
#include <vector>

#include "lang/read/term_builder.hpp"

namespace thom {

struct RationalMonomial {
  Rational coefficient = 1;
  std::vector<Power> powers;  // in any order, perhaps with repeated variables
};

class ProductAccumulator {
 public:
  explicit ProductAccumulator(TermBuilder& builder) : builder_(builder) {}

  void negate() { monomial_.coefficient = -monomial_.coefficient; }
  void multiply(const Rational& factor);
  void multiply(const Piecewise& factor);
  // The product is undefined where the divisor is zero.
  void divide(const Piecewise& divisor);

 private:
  friend class SumAccumulator;

  TermBuilder& builder_;
  RationalMonomial monomial_;
  long degree_ = 0;
  std::optional<Piecewise> rest_;
};

class SumAccumulator {
 public:
  explicit SumAccumulator(TermBuilder& builder) : builder_(builder) {}

  void add(ProductAccumulator&& product);
  Piecewise total() &&;

 private:
  Piecewise polynomial_of(std::vector<RationalMonomial> monomials);

  TermBuilder& builder_;
  std::vector<RationalMonomial> monomials_;
  std::vector<Piecewise> rest_;
};

}  // namespace thom
