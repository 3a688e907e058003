// Real intervals in midpoint-radius form. Every result encloses the true value.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

using Precision = long;  // in bits

class Ball {
 public:
  Ball();  // exactly zero
  Ball(const Rational& value, Precision precision);
  Ball(const Rational& lower, const Rational& upper, Precision precision);
  Ball(const Ball& other);
  Ball(Ball&& other) noexcept;
  Ball& operator=(Ball other) noexcept;
  ~Ball();

  std::optional<Sign> sign() const;  // if all points agree
  bool is_finite() const;
  Rational lower() const;
  Rational upper() const;
  double to_double() const;  // near the midpoint
  // The midpoint, rounded to a multiple of 2^-bits.
  Rational rounded(long bits) const;

  Ball divided_by(const Ball& divisor, Precision precision) const;

 private:
  alignas(8) [[maybe_unused]] unsigned char arb_[48];  // an arb_struct, which only ball.cpp sees
};

// The value of p; `values` follows p.variables().
Ball enclose(const Polynomial& p, std::span<const Ball* const> values, Precision precision);

using BallPolynomial = std::vector<Ball>;  // rising coefficients

Ball evaluate(const BallPolynomial& p, const Ball& x, Precision precision);
// The value of p at x, and the point to which Newton's method goes from there.
std::pair<Ball, Ball> newton_step(const BallPolynomial& p, const Ball& x, Precision precision);
BallPolynomial quotient(const BallPolynomial& dividend, const BallPolynomial& divisor, Precision precision);
// p(-x).
BallPolynomial reflected(BallPolynomial p);

// A k such that all roots are below 2^k in size. The leading coefficient excludes zero.
long root_bound_exponent(const BallPolynomial& p);
// The coefficients of p in the Bernstein basis of [0, end].
BallPolynomial bernstein_form(const BallPolynomial& p, const Rational& end, Precision precision);
// De Casteljau's algorithm: leaves the form for the right half in place, and returns that for the left.
BallPolynomial split_bernstein_form(BallPolynomial& form, Precision precision);

}  // namespace thom
