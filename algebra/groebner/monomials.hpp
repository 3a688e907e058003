// Monomials, each stored once and named by a number, in the graded reverse lexicographic order.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace thom::groebner {

using Monomial = std::uint32_t;
using Exponent = std::int32_t;

// The unknowns are numbered from 0, which is the largest.
class Monomials {
 public:
  static constexpr Monomial one = 0;

  explicit Monomials(std::size_t unknowns);

  std::size_t size() const { return keys_.size(); }
  std::size_t unknowns() const { return unknowns_; }
  std::span<const Exponent> exponents(Monomial a) const { return {exponents_.data() + a * unknowns_, unknowns_}; }
  Exponent degree(Monomial a) const { return keys_[a].degree; }

  Monomial with_exponents(std::span<const Exponent> exponents);
  Monomial unknown(std::size_t index);
  Monomial product(Monomial a, Monomial b);
  Monomial quotient(Monomial a, Monomial divisor);
  Monomial lcm(Monomial a, Monomial b);

  bool is_greater(Monomial a, Monomial b) const;
  bool divides(Monomial a, Monomial b) const {
    return (keys_[a].thresholds & ~keys_[b].thresholds) == 0 &&
           std::ranges::equal(exponents(a), exponents(b), std::less_equal());
  }

 private:
  struct Key {
    std::uint64_t thresholds;  // a bit for each of some inequalities "exponent > k"
    std::uint32_t hash;        // linear in the exponents
    Exponent degree;
  };

  Monomial intern_scratch();
  Monomial intern_scratch(std::uint32_t hash);
  std::size_t first_slot(std::uint32_t hash) const { return std::uint64_t{hash} * slots_.size() >> 32U; }

  std::size_t unknowns_;
  std::vector<std::uint32_t> weights_;
  std::vector<Exponent> exponents_, scratch_;
  std::vector<Key> keys_;
  std::vector<Monomial> slots_;
};

}  // namespace thom::groebner
