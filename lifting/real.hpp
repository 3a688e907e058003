#pragma once

#include <compare>
#include <memory>
#include <string>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct Root;

// A coordinate of a sample point: a rational, or a simple root of a polynomial over the coordinates below it.
// Copies share the root, whose enclosure narrows and whose polynomial shrinks as questions are asked, so one
// number belongs to one thread at a time.
class Real {
 public:
  Real(Rational value = 0) : value_(std::move(value)) {}
  explicit Real(std::shared_ptr<Root> root) : root_(std::move(root)) {}

  // The value, if it is known to be rational so far. algebraic_value() decides the question.
  const Rational* rational() const;

  // lower() < value < upper(), or all three are equal for a known rational.
  const Rational& lower() const;
  const Rational& upper() const;
  // Narrows the enclosure to a width of at most 2^-bits.
  void refine(long bits) const;
  double to_double() const;

  Root* root() const { return root_.get(); }  // for lifting/ itself

 private:
  Rational value_;
  std::shared_ptr<Root> root_;
};

// Exact. Irrational operands must be roots in the same variable over the same point (or parts of it).
std::strong_ordering compare(const Real& a, const Real& b);

// A simple rational strictly between low < high; null stands for an infinite end.
Rational simple_rational_between(const Real* low, const Real* high);

}  // namespace thom
