// The inside of an irrational coordinate, and arithmetic over the coordinates below it.
#pragma once

#include <span>
#include <unordered_map>

#include "algebra/ball.hpp"
#include "algebra/factor.hpp"
#include "algebra/univariate.hpp"
#include "lifting/sample_point.hpp"

namespace thom {

// Chains and factorisations recur over many points of one decomposition.
class LiftingMemo {
 public:
  const std::vector<Polynomial>& chain(const Polynomial& p, const Polynomial& q, Variable x);
  const Factorisation& factorisation(const Polynomial& p);

 private:
  void make_room();

  std::unordered_map<Polynomial, std::unordered_map<Polynomial, std::vector<Polynomial>>> chains_;
  std::unordered_map<Polynomial, Factorisation> factorisations_;
};

// Coordinates in rising order that include everything that each of them depends on.
struct Tower {
  std::span<const Coordinate> coordinates;
  const std::shared_ptr<LiftingMemo>& memo;

  const Real* find(Variable x) const;
};

inline Tower tower_of(const SamplePoint& point) { return {point.coordinates(), point.memo()}; }

// Over the coordinates below, `polynomial` keeps its degree, is not zero at `lower` or `upper`, and has one root
// between them, which is simple.
struct Root {
  Root(const Polynomial& defining, Rational low, Rational high, const Tower& tower);

  Tower tower() const { return {below, memo}; }
  bool is_exact() const { return lower == upper; }
  void become(const Rational& value);
  // Takes a polynomial with the same guarantees.
  void redefine(const Polynomial& defining);
  // Replaces the polynomial by the irreducible factor that has the root, which may show it to be rational.
  void settle();
  void refine(long bits);
  const Ball& enclosure(long bits);
  Sign sign_at_lower();

  Variable variable;
  Polynomial polynomial;
  std::vector<Coordinate> below;
  std::shared_ptr<LiftingMemo> memo;
  Rational lower, upper;
  bool settled = false;

 private:
  const BallPolynomial& coefficients(Precision precision);
  std::optional<Sign> cut_at(const Rational& x, const Ball& value);
  bool cut_around(const Rational& guess, long bits, Precision precision);
  void refine_by_doubles();
  long accuracy() const;

  Sign sign_at_lower_ = Sign::zero;  // zero until it is known
  BallPolynomial coefficients_;
  Precision coefficient_precision_ = 0;
  Precision guard_bits_ = 24;  // lost in evaluating the polynomial near the root
  long newton_bits_ = 2;       // that the next step hopes to gain
  bool tried_doubles_ = false;
  std::optional<Ball> enclosure_;
  long known_accuracy_ = -(1L << 60);
};

// Enough for a first look, and within reach of a Newton iteration in doubles.
inline constexpr long quick_bits = 36;

// A small polynomial that a first look cannot tell from zero nearly always is zero, so a closer look is wasted.
inline bool is_small(const Polynomial& p) { return p.total_degree() <= 10 && p.coefficient_bits() <= quick_bits; }

// A positive multiple of p as a polynomial in x, if all its other variables have rational values. Without x, a
// constant.
std::optional<Univariate> rational_image(const Polynomial& p, std::optional<Variable> x, const Tower& tower);
// A positive multiple of p with the rational coordinates put in.
Polynomial specialised(const Polynomial& p, const Tower& tower);
// The same after settling the coordinates that p mentions.
Polynomial settled(const Polynomial& p, const Tower& tower);
// A multiple of p by a constant other than zero, with its degrees lowered by the simplest defining polynomials.
Polynomial reduced(const Polynomial& p, const Tower& tower);
// Without the leading coefficients in x that vanish.
Polynomial truncated(const Polynomial& p, Variable x, const Tower& tower);
// A greatest common divisor in x over the tower. The leading coefficients of p, q and the result do not vanish.
Polynomial fibre_gcd(const Polynomial& p, const Polynomial& q, Variable x, const Tower& tower);

Ball enclose(const Polynomial& p, const Tower& tower, long bits);
BallPolynomial enclose_coefficients(const Polynomial& p, Variable x, const Tower& tower, long bits);
Sign sign_at(const Polynomial& p, const Tower& tower);
// Faster where p is known not to vanish.
Sign nonzero_sign_at(const Polynomial& p, const Tower& tower);
// The exact test alone.
bool vanishes_at(const Polynomial& p, const Tower& tower);

// A positive multiple of p with x = value.
Polynomial at_value(const Polynomial& p, Variable x, const Rational& value);

}  // namespace thom
