// The inside of an irrational coordinate.
#pragma once

#include "lifting/tower.hpp"

namespace thom {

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
  void make_irreducible();
  // Gives a polynomial of low degree a constant leading coefficient, where that is cheap, so that it can reduce others.
  void make_monic();
  void refine(long bits);
  const Ball& enclosure(long bits);
  Sign sign_at_lower();

  Variable variable;
  Polynomial polynomial;
  std::vector<Coordinate> below;
  std::shared_ptr<LiftingMemo> memo;
  Rational lower, upper;
  std::vector<Polynomial> known_zeros;  // other polynomials that vanish here, such as earlier defining ones
  bool is_irreducible = false;          // over the rationals, with the rational coordinates put in

 private:
  bool changes_sign(const Polynomial& p) const;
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
  bool tried_doubles_ = false, tried_monic_ = false;
  std::optional<Ball> enclosure_;
  long known_accuracy_ = -(1L << 60);
};

}  // namespace thom
