#include "algebra/ball.hpp"

#include <algorithm>
#include <climits>

#include "algebra/polynomial_data.hpp"
#include "runtime/effort.hpp"

#if __FLINT_RELEASE >= 30000
#include <flint/arb.h>
#include <flint/arb_poly.h>
#else
#include <arb.h>
#include <arb_poly.h>
#endif

namespace thom {
namespace {

static_assert(sizeof(Ball) == sizeof(arb_struct));

arb_ptr raw(Ball& ball) { return reinterpret_cast<arb_ptr>(&ball); }
arb_srcptr raw(const Ball& ball) { return reinterpret_cast<arb_srcptr>(&ball); }
slong length_of(const BallPolynomial& p) { return static_cast<slong>(p.size()); }

void charge_products(long count, Precision precision) {
  charge_estimate(static_cast<double>(count) * (90 + multiplication_work(precision, precision)));
}

Rational bound_of(const Ball& ball, void (*bound)(arf_t, const arb_t, slong)) {
  Ball end;
  bound(arb_midref(raw(end)), raw(ball), std::max<slong>(arb_bits(raw(ball)), 30) + 30);
  Rational result;
  arf_get_fmpq(raw(result), arb_midref(raw(end)));
  return result;
}

}  // namespace

Ball::Ball() { arb_init(raw(*this)); }
Ball::Ball(const Ball& other) : Ball() { arb_set(raw(*this), raw(other)); }
Ball::Ball(Ball&& other) noexcept : Ball() { arb_swap(raw(*this), raw(other)); }
Ball::~Ball() { arb_clear(raw(*this)); }

Ball::Ball(const Rational& value, Precision precision) : Ball() {
  const long shift = value.denominator().bits() - 1;
  if (fmpz_val2(value.denominator().raw()) == shift) {
    arb_set_fmpz(raw(*this), value.numerator().raw());
    arb_mul_2exp_si(raw(*this), raw(*this), -shift);
  } else {
    arb_set_fmpq(raw(*this), raw(value), precision);
  }
}

Ball::Ball(const Rational& lower, const Rational& upper, Precision precision) : Ball(lower, precision) {
  arb_union(raw(*this), raw(*this), raw(Ball(upper, precision)), precision);
}

Ball& Ball::operator=(Ball other) noexcept {
  arb_swap(raw(*this), raw(other));
  return *this;
}

std::optional<Sign> Ball::sign() const {
  if (arb_is_zero(raw(*this)) != 0) return Sign::zero;
  if (!is_finite() || arb_contains_zero(raw(*this)) != 0) return std::nullopt;
  return sign_of(arf_sgn(arb_midref(raw(*this))));
}

bool Ball::is_finite() const { return arb_is_finite(raw(*this)) != 0; }
Rational Ball::lower() const { return bound_of(*this, arb_get_lbound_arf); }
Rational Ball::upper() const { return bound_of(*this, arb_get_ubound_arf); }
double Ball::to_double() const { return arf_get_d(arb_midref(raw(*this)), ARF_RND_DOWN); }

Rational Ball::rounded(long bits) const {
  Integer multiple;
  arf_get_fmpz_fixed_si(multiple.raw(), arb_midref(raw(*this)), -bits);
  return Rational(std::move(multiple)).times_power_of_two(-bits);
}

Ball Ball::divided_by(const Ball& divisor, Precision precision) const {
  Ball result;
  arb_div(raw(result), raw(*this), raw(divisor), precision);
  return result;
}

// Horner's rule in every variable at once, which the lexicographic order of terms allows:
// sums[j] collects the terms that agree with the current one in all variables above j.
Ball enclose(const Polynomial& p, std::span<const Ball* const> values, Precision precision) {
  const std::size_t count = values.size();
  charge_products(3 + 2 * p.term_count() + std::min(p.total_degree(), 20L), precision);
  std::vector<Ball> sums(count + 1);
  std::vector<long> exponents(2 * count + 1);
  long *current = exponents.data(), *next = current + count;
  Ball power;
  const auto lower_exponent = [&](std::size_t j, long by) {
    if (by > 1) arb_pow_ui(raw(power), raw(*values[j]), by, precision);
    if (by > 0) arb_mul(raw(sums[j]), raw(sums[j]), raw(by > 1 ? power : *values[j]), precision);
  };
  const auto close_below = [&](std::size_t level) {
    for (std::size_t j = 0; j < level; ++j) {
      lower_exponent(j, current[j]);
      arb_add(raw(sums[j + 1]), raw(sums[j + 1]), raw(sums[j]), precision);
      arb_zero(raw(sums[j]));
    }
  };
  for (long term = 0; term < p.term_count(); ++term) {
    p.data().read_exponents(term, next);
    if (term > 0) {
      std::size_t level = count - 1;
      while (next[level] == current[level]) --level;
      close_below(level);
      lower_exponent(level, current[level] - next[level]);
    }
    arb_add_fmpz(raw(sums[0]), raw(sums[0]), p.data().coefficient(term).raw(), precision);
    std::swap(current, next);
  }
  close_below(count);
  return std::move(sums[count]);
}

Ball evaluate(const BallPolynomial& p, const Ball& x, Precision precision) {
  charge_products(length_of(p) + 3, precision);
  Ball value;
  _arb_poly_evaluate_horner(raw(value), raw(p.front()), length_of(p), raw(x), precision);
  return value;
}

std::pair<Ball, Ball> newton_step(const BallPolynomial& p, const Ball& x, Precision precision) {
  charge_products(2 * length_of(p) + 10, precision);
  Ball value, slope;
  _arb_poly_evaluate2_horner(raw(value), raw(slope), raw(p.front()), length_of(p), raw(x), precision);
  Ball target = value.divided_by(slope, precision);
  arb_sub(raw(target), raw(x), raw(target), precision);
  return {std::move(value), std::move(target)};
}

BallPolynomial quotient(const BallPolynomial& dividend, const BallPolynomial& divisor, Precision precision) {
  charge_products(length_of(dividend) * length_of(divisor), precision);
  BallPolynomial result(dividend.size() - divisor.size() + 1);
  _arb_poly_div(raw(result.front()), raw(dividend.front()), length_of(dividend), raw(divisor.front()),
                length_of(divisor), precision);
  return result;
}

BallPolynomial reflected(BallPolynomial p) {
  for (std::size_t i = 1; i < p.size(); i += 2) arb_neg(raw(p[i]), raw(p[i]));
  return p;
}

// Fujiwara's bound, twice the largest |a_i / a_n|^(1 / (n - i)), rounded up.
long root_bound_exponent(const BallPolynomial& p) {
  Ball size;
  arb_get_abs_lbound_arf(arb_midref(raw(size)), raw(p.back()), 30);
  const long lead = arf_abs_bound_lt_2exp_si(arb_midref(raw(size))) - 1;
  long exponent = -(1L << 20);
  for (long i = 0, degree = length_of(p) - 1; i < degree; ++i) {
    if (arb_is_zero(raw(p[i])) != 0) continue;
    arb_get_abs_ubound_arf(arb_midref(raw(size)), raw(p[i]), 30);
    const long ratio = arf_abs_bound_lt_2exp_si(arb_midref(raw(size))) - lead;
    exponent = std::max(exponent, (ratio + (ratio > 0 ? degree - i - 1 : 0)) / (degree - i));
  }
  return exponent + 1;
}

// With c_i = a_i * end^i / binomial(n, i), the j-th Bernstein coefficient is the sum of binomial(j, i) * c_i.
BallPolynomial bernstein_form(const BallPolynomial& p, const Rational& end, Precision precision) {
  const long degree = length_of(p) - 1;
  charge_products(4 * (degree + 1) + degree * degree / 4, precision);
  BallPolynomial form = p;
  const Ball step(end, precision);
  Ball scale(1, precision);
  for (long i = 1; i <= degree; ++i) {
    arb_mul(raw(scale), raw(scale), raw(step), precision);
    arb_mul_ui(raw(scale), raw(scale), i, precision);
    arb_div_ui(raw(scale), raw(scale), degree - i + 1, precision);
    arb_mul(raw(form[i]), raw(form[i]), raw(scale), precision);
  }
  for (long round = 1; round <= degree; ++round) {
    for (long i = degree; i >= round; --i) arb_add(raw(form[i]), raw(form[i]), raw(form[i - 1]), precision);
  }
  return form;
}

BallPolynomial split_bernstein_form(BallPolynomial& form, Precision precision) {
  const long length = length_of(form);
  charge(800 + length * length * (30 + precision / 50));
  BallPolynomial left(form.size());
  for (long round = 0; round < length; ++round) {
    left[round] = form.front();
    for (long i = 0; i + round + 1 < length; ++i) {
      arb_add(raw(form[i]), raw(form[i]), raw(form[i + 1]), precision);
      arb_mul_2exp_si(raw(form[i]), raw(form[i]), -1);
    }
  }
  return left;
}

}  // namespace thom
