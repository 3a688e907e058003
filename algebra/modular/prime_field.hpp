// Arithmetic modulo a word-sized prime, in Montgomery's form.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algebra/integer.hpp"

namespace thom {

using Residue = std::uint64_t;  // the value times 2^64, reduced; zero stands for zero

class PrimeField {
 public:
  using Wide = __uint128_t;
  // The primes lie just below 2^60, so that 16 products can be added up before they are reduced.
  static constexpr double bits = 59.99;
  static constexpr std::size_t products_per_reduction = 16;

  // The fields come in a fixed order.
  static PrimeField number(std::size_t index);

  std::uint64_t prime() const { return prime_; }
  Residue one() const { return one_; }
  Residue from_word(std::uint64_t value) const { return reduce(Wide{value} * square_); }
  Residue from_integer(const Integer& value) const;
  std::uint64_t to_word(Residue a) const { return reduce(a); }

  Residue reduce(Wide products) const {
    const std::uint64_t quotient = static_cast<std::uint64_t>(products) * inverse_;
    return subtract(static_cast<Residue>(products >> 64U), static_cast<Residue>((Wide{quotient} * prime_) >> 64U));
  }
  Residue subtract(Residue a, Residue b) const {
    const auto difference = static_cast<std::int64_t>(a - b);
    return a - b + (prime_ & static_cast<std::uint64_t>(difference >> 63));
  }
  Residue add(Residue a, Residue b) const { return subtract(a + b, prime_); }
  Residue negate(Residue a) const { return subtract(0, a); }
  Residue multiply(Residue a, Residue b) const { return reduce(Wide{a} * b); }
  Residue power(Residue base, std::uint64_t exponent) const {
    Residue result = (exponent & 1U) != 0 ? base : one_;
    while ((exponent >>= 1U) != 0) {
      base = multiply(base, base);
      if ((exponent & 1U) != 0) result = multiply(result, base);
    }
    return result;
  }
  Residue invert(Residue a) const { return power(a, prime_ - 2); }
  // Inverts each, at the cost of one inversion. None is zero.
  void invert_all(std::span<Residue> values) const;

 private:
  explicit PrimeField(std::uint64_t prime);

  std::uint64_t prime_, inverse_;  // prime * inverse = 1 modulo 2^64
  Residue one_, square_;           // 2^64 and 2^128
};

// The integers of least absolute value with these images. Each image holds one residue of every integer.
std::vector<Integer> chinese_remainders(std::span<const PrimeField> fields,
                                        std::span<const std::vector<Residue>> images);

}  // namespace thom
