#include "algebra/groebner/monomials.hpp"

#include <numeric>
#include <random>

#include "runtime/check.hpp"

namespace thom::groebner {
namespace {

constexpr Monomial empty_slot = ~Monomial{0};

}  // namespace

Monomials::Monomials(std::size_t unknowns) : unknowns_(unknowns), scratch_(unknowns), slots_(256, empty_slot) {
  std::minstd_rand random(unknowns + 1);
  for (std::size_t i = 0; i < unknowns; ++i) weights_.push_back(random() * 2654435761U);
  intern_scratch();
}

Monomial Monomials::with_exponents(std::span<const Exponent> exponents) {
  std::ranges::copy(exponents, scratch_.begin());
  return intern_scratch();
}

Monomial Monomials::unknown(std::size_t index) {
  std::ranges::fill(scratch_, 0);
  scratch_[index] = 1;
  return intern_scratch();
}

Monomial Monomials::product(Monomial a, Monomial b) {
  if (a == one) return b;
  // Most products exist already, and are found without being written down.
  const std::uint32_t hash = keys_[a].hash + keys_[b].hash;
  const Exponent *const first = exponents(a).data(), *const second = exponents(b).data();
  for (std::size_t slot = first_slot(hash); slots_[slot] != empty_slot; slot = (slot + 1) & (slots_.size() - 1)) {
    if (keys_[slots_[slot]].hash != hash) continue;
    const Exponent* const found = exponents(slots_[slot]).data();
    Exponent difference = 0;
    for (std::size_t i = 0; i < unknowns_; ++i) difference |= first[i] + second[i] - found[i];
    if (difference == 0) return slots_[slot];
  }
  std::ranges::transform(exponents(a), exponents(b), scratch_.begin(), std::plus());
  return intern_scratch(hash);
}

Monomial Monomials::quotient(Monomial a, Monomial divisor) {
  std::ranges::transform(exponents(a), exponents(divisor), scratch_.begin(), std::minus());
  return intern_scratch(keys_[a].hash - keys_[divisor].hash);
}

Monomial Monomials::lcm(Monomial a, Monomial b) {
  std::ranges::transform(exponents(a), exponents(b), scratch_.begin(), std::ranges::max);
  return intern_scratch();
}

bool Monomials::is_greater(Monomial a, Monomial b) const {
  if (degree(a) != degree(b)) return degree(a) > degree(b);
  for (std::size_t i = unknowns_; i-- > 0;) {
    if (exponents(a)[i] != exponents(b)[i]) return exponents(a)[i] < exponents(b)[i];
  }
  return false;
}

Monomial Monomials::intern_scratch() {
  std::uint32_t hash = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) hash += weights_[i] * scratch_[i];
  return intern_scratch(hash);
}

Monomial Monomials::intern_scratch(std::uint32_t hash) {
  std::size_t slot = first_slot(hash);
  for (; slots_[slot] != empty_slot; slot = (slot + 1) & (slots_.size() - 1)) {
    if (keys_[slots_[slot]].hash == hash && std::ranges::equal(exponents(slots_[slot]), scratch_)) return slots_[slot];
  }
  const auto added = static_cast<Monomial>(size());
  Key key{0, hash, std::accumulate(scratch_.begin(), scratch_.end(), 0)};
  THOM_CHECK(key.degree < 1 << 29);
  const auto bits_each =
      static_cast<Exponent>(std::clamp<std::size_t>(64 / std::max<std::size_t>(unknowns_, 1), 1, 32));
  for (std::size_t i = 0; i < unknowns_; ++i) {
    key.thresholds |= ((std::uint64_t{1} << std::min(scratch_[i], bits_each)) - 1) << i * bits_each % 64;
  }
  keys_.push_back(key);
  exponents_.insert(exponents_.end(), scratch_.begin(), scratch_.end());
  slots_[slot] = added;
  if (3 * size() < slots_.size()) return added;
  slots_.assign(4 * slots_.size(), empty_slot);
  for (Monomial a = 0; a < size(); ++a) {
    for (slot = first_slot(keys_[a].hash); slots_[slot] != empty_slot;) slot = (slot + 1) & (slots_.size() - 1);
    slots_[slot] = a;
  }
  return added;
}

}  // namespace thom::groebner
