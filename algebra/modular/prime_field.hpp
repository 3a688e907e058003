// Arithmetic modulo primes of 26 bits. They are so small that a double holds a sum of several products exactly, and
// a word thousands, which suits vector units better than large primes do.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "algebra/integer.hpp"

namespace thom {

// At most a little more than half the prime in size. So zero has one form, but other values may have two.
using Residue = std::int32_t;

class PrimeField {
 public:
  static constexpr std::size_t count = 240'000;
  static constexpr double bits = 25.9;  // each of the primes lies between 2^bits and 2^26
  static constexpr std::size_t products_per_double = 7, products_per_word = 8000;
  // Adding this to a double below 2^51 rounds it to an integer.
  static constexpr double rounder = 0x1.8p52;

  // The fields come in a fixed order.
  static PrimeField number(std::size_t index);

  std::int64_t prime() const { return prime_; }
  double reciprocal() const { return reciprocal_; }
  Residue from_integer(const Integer& value) const;

  Residue reduce(std::int64_t value) const {
    const double quotient = (static_cast<double>(value) * reciprocal_ + rounder) - rounder;
    return static_cast<Residue>(value - static_cast<std::int64_t>(quotient) * prime_);
  }
  Residue multiply(Residue a, Residue b) const { return reduce(std::int64_t{a} * b); }
  Residue invert(Residue a) const;  // which is not zero

 private:
  explicit PrimeField(std::int64_t prime) : prime_(prime), reciprocal_(1 / static_cast<double>(prime)) {}

  std::int64_t prime_;
  double reciprocal_;
};

// The fields from this number on.
std::vector<PrimeField> fields_from(std::size_t first, std::size_t count);

}  // namespace thom
