#include "algebra/groebner/pairs.hpp"

#include <tuple>

#include "runtime/effort.hpp"

namespace thom::groebner {

void CriticalPairs::add(Element element, Monomials& monomials) {
  charge(200 + 4 * std::ssize(pairs_) + std::ssize(basis_) * (150 + 3 * static_cast<Work>(monomials.unknowns())));
  // Buchberger's chain criterion: the two pairs with the new element, which have smaller multiples, stand for this one.
  std::erase_if(pairs_, [&](const Pair& pair) {
    return monomials.divides(element.lead, pair.lcm) && monomials.lcm(pair.first.lead, element.lead) != pair.lcm &&
           monomials.lcm(pair.second.lead, element.lead) != pair.lcm;
  });
  std::vector<Pair> candidates;
  candidates.reserve(basis_.size());
  for (const Element& other : basis_) candidates.push_back({monomials.lcm(other.lead, element.lead), other, element});
  const auto shares_unknown = [&](const Pair& pair) {
    return monomials.degree(pair.lcm) < monomials.degree(pair.first.lead) + monomials.degree(element.lead);
  };
  std::ranges::sort(candidates, {}, [&](const Pair& pair) {
    return std::tuple(monomials.degree(pair.lcm), shares_unknown(pair), pair.first.polynomial);
  });
  // A new pair stands for those whose multiple it divides. One with coprime leading monomials reduces to zero.
  std::vector<Monomial> kept;
  for (const Pair& pair : candidates) {
    if (std::ranges::any_of(kept, [&](Monomial lcm) { return monomials.divides(lcm, pair.lcm); })) continue;
    kept.push_back(pair.lcm);
    if (shares_unknown(pair)) pairs_.push_back(pair);
  }
  std::erase_if(basis_, [&](const Element& other) { return monomials.divides(element.lead, other.lead); });
  basis_.push_back(element);
}

Exponent CriticalPairs::lowest_degree(const Monomials& monomials) const {
  return monomials.degree(
      std::ranges::min(pairs_, {}, [&](const Pair& pair) { return monomials.degree(pair.lcm); }).lcm);
}

std::vector<CriticalPairs::Pair> CriticalPairs::take_up_to(Exponent degree, const Monomials& monomials) {
  const auto taken = std::stable_partition(pairs_.begin(), pairs_.end(),
                                           [&](const Pair& pair) { return monomials.degree(pair.lcm) > degree; });
  std::vector<Pair> result(taken, pairs_.end());
  pairs_.erase(taken, pairs_.end());
  return result;
}

}  // namespace thom::groebner
