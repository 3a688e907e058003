#pragma once

#include <compare>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "algebra/sign.hpp"

namespace thom {

// An integer of any size. It is FLINT's fmpz: one word, which holds a small value or points to a large one.
class Integer {
 public:
  Integer() = default;
  Integer(long value) : word_(value) {
    if (value > largest_small || value < -largest_small) promote(value);
  }
  Integer(const Integer& other) : word_(other.word_) {
    if (!is_small()) copy_large(other);
  }
  Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  Integer& operator=(Integer other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  ~Integer() {
    if (!is_small()) release();
  }

  // Decimal digits after an optional '-'. Throws std::invalid_argument on anything else.
  static Integer parse(std::string_view digits);

  bool is_zero() const { return word_ == 0; }
  bool is_one() const { return word_ == 1; }
  bool is_small() const { return (word_ >> 62) != 1; }
  long to_long() const { return word_; }  // of a small integer
  double to_double() const;
  Sign sign() const { return is_small() ? sign_of(word_) : large_sign(); }
  long bits() const;  // of the absolute value
  std::size_t hash() const;
  std::string to_string() const;

  Integer& operator+=(const Integer& other);
  Integer& operator-=(const Integer& other);
  Integer& operator*=(const Integer& other);
  Integer operator-() const;
  Integer operator<<(long shift) const;
  friend Integer operator+(const Integer& a, const Integer& b);
  friend Integer operator-(const Integer& a, const Integer& b);
  friend Integer operator*(const Integer& a, const Integer& b);
  friend bool operator==(const Integer& a, const Integer& b);
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b);

  // For FLINT calls, which stay in algebra/.
  long* raw() { return &word_; }
  const long* raw() const { return &word_; }

 private:
  static constexpr long largest_small = (1L << 62) - 1;
  void promote(long value);
  void copy_large(const Integer& other);
  void release();
  Sign large_sign() const;

  long word_ = 0;
};

Integer abs(const Integer& value);
Integer gcd(const Integer& a, const Integer& b);
Integer lcm(const Integer& a, const Integer& b);
Integer pow(const Integer& base, unsigned long exponent);
Integer floor_quotient(const Integer& a, const Integer& b);
Integer exact_quotient(const Integer& a, const Integer& b);
Integer floor_sqrt(const Integer& value);

}  // namespace thom
