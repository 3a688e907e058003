// Arithmetic and signs over coordinates that are roots over one another.
#pragma once

#include <span>
#include <unordered_map>

#include "algebra/ball.hpp"
#include "algebra/factor.hpp"
#include "algebra/univariate.hpp"
#include "lifting/sample_point.hpp"

namespace thom {

// Chains and factorisations recur over many points of one decomposition. Unlike a Projector, this forgets them when it
// is full, so a result is valid only until the next call.
class LiftingMemo {
 public:
  Polynomial subresultant(const Polynomial& p, const Polynomial& q, Variable x, long j);
  const Factorisation& factorisation(const Polynomial& p);

 private:
  void make_room();

  std::unordered_map<Polynomial, std::unordered_map<Polynomial, std::vector<Polynomial>>> chains_;  // as far as asked
  FactorCache factorisations_;
};

// Coordinates in rising order that include everything that each of them depends on.
struct Tower {
  std::span<const Coordinate> coordinates;
  const std::shared_ptr<LiftingMemo>& memo;

  const Real* find(Variable x) const;
};

inline Tower tower_of(const SamplePoint& point) { return {point.coordinates(), point.memo()}; }

// Enough for a first look, and within reach of a Newton iteration in doubles.
inline constexpr long quick_bits = 36;

// A small polynomial that a first look cannot tell from zero nearly always is zero, so a closer look is wasted.
bool is_small(const Polynomial& p);

// A positive multiple of p as a polynomial in x, if all its other variables have rational values. Without x, a
// constant.
std::optional<Univariate> rational_image(const Polynomial& p, std::optional<Variable> x, const Tower& tower);
// A positive multiple of p with the rational coordinates put in.
Polynomial specialised(const Polynomial& p, const Tower& tower);
// The same after factoring the defining polynomials of its variables, which may show more of them to be rational.
Polynomial fully_specialised(const Polynomial& p, const Tower& tower);
// A multiple of p by a constant other than zero, with its degrees lowered by the simplest defining polynomials.
enum class Purpose { balls, exact };
Polynomial reduced(const Polynomial& p, const Tower& tower, Purpose purpose = Purpose::exact);
// Without the leading coefficients in x that vanish.
Polynomial truncated(const Polynomial& p, Variable x, const Tower& tower);
// A greatest common divisor in x over the tower. The leading coefficients of p, q and the result do not vanish.
Polynomial fibre_gcd(const Polynomial& p, const Polynomial& q, Variable x, const Tower& tower);

Ball enclose(const Polynomial& p, const Tower& tower, long bits);
BallPolynomial enclose_coefficients(const Polynomial& p, Variable x, const Tower& tower, long bits);
Sign sign_at(const Polynomial& p, const Tower& tower);
// Faster where p is known not to vanish.
Sign nonzero_sign_at(const Polynomial& p, const Tower& tower);
// Spares later tests of p, which is zero at the value of its main variable and the coordinates below.
void remember_zero(const Polynomial& p, const Real& value);
// The exact test alone.
bool vanishes_at(const Polynomial& p, const Tower& tower);

}  // namespace thom
