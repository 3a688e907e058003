#pragma once

#include <compare>
#include <string>

#include "algebra/integer.hpp"

namespace thom {

// A fraction in lowest terms with a positive denominator, laid out as FLINT's fmpq.
class Rational {
 public:
  Rational() = default;
  Rational(long value) : numerator_(value) {}
  Rational(Integer value) : numerator_(std::move(value)) {}
  // Throws std::domain_error if the denominator is zero.
  Rational(Integer numerator, Integer denominator);
  // The exact value of a finite double.
  static Rational from_double(double value);

  const Integer& numerator() const { return numerator_; }
  const Integer& denominator() const { return denominator_; }
  bool is_zero() const { return numerator_.is_zero(); }
  bool is_integer() const { return denominator_.is_one(); }
  Sign sign() const { return numerator_.sign(); }
  long bits() const { return numerator_.bits() + denominator_.bits(); }
  Integer floor() const;
  Integer ceil() const;
  Rational times_power_of_two(long exponent) const;
  double to_double() const;
  std::size_t hash() const { return numerator_.hash() * 31 + denominator_.hash(); }
  std::string to_string() const;  // "-3/4", or "5"

  Rational& operator+=(const Rational& other);
  Rational& operator-=(const Rational& other);
  Rational& operator*=(const Rational& other);
  Rational& operator/=(const Rational& other);
  void add_product(const Rational& a, const Rational& b);
  Rational operator-() const;
  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator-(const Rational& a, const Rational& b);
  friend Rational operator*(const Rational& a, const Rational& b);
  friend Rational operator/(const Rational& a, const Rational& b);
  friend bool operator==(const Rational& a, const Rational& b) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);

 private:
  Integer numerator_ = 0;
  Integer denominator_ = 1;
};

Rational abs(const Rational& value);
Rational pow(const Rational& base, unsigned long exponent);

// The fraction with the least denominator, and nearest to zero, strictly between low < high.
Rational simplest_between(const Rational& low, const Rational& high);

}  // namespace thom
