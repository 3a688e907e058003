#include "algebra/rational.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "algebra/flint.hpp"

namespace thom {
namespace {

template <class Operation, class... Arguments>
Rational computed(Operation operation, Arguments... arguments) {
  Rational result;
  operation(raw(result), arguments...);
  return result;
}

void require_nonzero(Sign divisor) {
  if (divisor == Sign::zero) throw std::domain_error("division by zero");
}

// For 0 <= low < high: follow the continued fractions of both ends as long as they agree.
Rational simplest_positive_between(Rational low, Rational high) {
  Integer numerator = 1, denominator = 0, previous_numerator = 0, previous_denominator = 1;
  const auto append = [&](const Integer& digit) {
    previous_numerator = std::exchange(numerator, digit * numerator + previous_numerator);
    previous_denominator = std::exchange(denominator, digit * denominator + previous_denominator);
  };
  for (;;) {
    const Integer whole = low.floor();
    if (Rational(whole + 1) < high) {
      append(whole + 1);
      break;
    }
    append(whole);
    const Rational low_rest = low - whole;
    low = 1 / (high - whole);
    if (low_rest.is_zero()) {
      append(low.floor() + 1);
      break;
    }
    high = 1 / low_rest;
  }
  return {numerator, denominator};
}

}  // namespace

Rational::Rational(Integer numerator, Integer denominator)
    : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {
  require_nonzero(denominator_.sign());
  fmpq_canonicalise(raw(*this));
}

Rational Rational::from_double(double value) {
  if (!std::isfinite(value)) throw std::domain_error("not a finite number");
  int exponent = 0;
  const double fraction = std::frexp(value, &exponent);
  return Rational(static_cast<long>(std::ldexp(fraction, 53))).times_power_of_two(exponent - 53);
}

Integer Rational::floor() const { return floor_quotient(numerator_, denominator_); }
Integer Rational::ceil() const { return -floor_quotient(-numerator_, denominator_); }

Rational Rational::times_power_of_two(long exponent) const {
  return exponent >= 0 ? computed(fmpq_mul_2exp, raw(*this), exponent) : computed(fmpq_div_2exp, raw(*this), -exponent);
}

double Rational::to_double() const {
  if (numerator_.is_small() && denominator_.is_small()) return numerator_.to_double() / denominator_.to_double();
  slong above = 0, below = 0;
  const double ratio = fmpz_get_d_2exp(&above, numerator_.raw()) / fmpz_get_d_2exp(&below, denominator_.raw());
  return std::ldexp(ratio, static_cast<int>(std::clamp<slong>(above - below, -5000, 5000)));
}

std::string Rational::to_string() const {
  return is_integer() ? numerator_.to_string() : numerator_.to_string() + "/" + denominator_.to_string();
}

Rational& Rational::operator+=(const Rational& other) {
  fmpq_add(raw(*this), raw(*this), raw(other));
  return *this;
}

Rational& Rational::operator-=(const Rational& other) {
  fmpq_sub(raw(*this), raw(*this), raw(other));
  return *this;
}

Rational& Rational::operator*=(const Rational& other) {
  fmpq_mul(raw(*this), raw(*this), raw(other));
  return *this;
}

Rational& Rational::operator/=(const Rational& other) { return *this = *this / other; }
void Rational::add_product(const Rational& a, const Rational& b) { fmpq_addmul(raw(*this), raw(a), raw(b)); }
Rational Rational::operator-() const { return computed(fmpq_neg, raw(*this)); }
Rational operator+(const Rational& a, const Rational& b) { return computed(fmpq_add, raw(a), raw(b)); }
Rational operator-(const Rational& a, const Rational& b) { return computed(fmpq_sub, raw(a), raw(b)); }
Rational operator*(const Rational& a, const Rational& b) { return computed(fmpq_mul, raw(a), raw(b)); }

Rational operator/(const Rational& a, const Rational& b) {
  require_nonzero(b.sign());
  return computed(fmpq_div, raw(a), raw(b));
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) { return fmpq_cmp(raw(a), raw(b)) <=> 0; }

Rational abs(const Rational& value) { return computed(fmpq_abs, raw(value)); }
Rational pow(const Rational& base, unsigned long exponent) { return computed(fmpq_pow_si, raw(base), exponent); }

Rational simplest_between(const Rational& low, const Rational& high) {
  if (low >= high) throw std::logic_error("no number lies in an empty interval");
  if (low.sign() != Sign::negative) return simplest_positive_between(low, high);
  return high.sign() == Sign::positive ? Rational(0) : -simplest_positive_between(-high, -low);
}

}  // namespace thom
