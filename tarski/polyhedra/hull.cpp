#include "tarski/polyhedra/hull.hpp"

#include <algorithm>

#include "runtime/effort.hpp"

namespace thom::polyhedra {
namespace {

constexpr std::size_t word_bits = 64;

// Without an instruction for it, std::popcount is a slow call.
std::size_t bit_count(std::uint64_t word) {
  word -= word >> 1U & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + (word >> 2U & 0x3333333333333333U);
  return ((word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56U;
}

}  // namespace

Hull::Hull(std::size_t dimension) : dimension_(dimension) {
  for (std::size_t i = 0; i < dimension; ++i) equations_.push_back(unit_vector(dimension, i));
}

// Of the ray that is being added.
void Hull::record_incidence(Facet& facet) const {
  facet.rays[ray_count_ / word_bits] |= std::uint64_t{1} << (ray_count_ % word_bits);
}

// Over a ray outside its span the cone becomes a pyramid. The base is a new facet, and the old ones are tilted.
bool Hull::raise_dimension(const Vector& ray) {
  const auto broken = std::ranges::find_if(equations_, [&](const Vector& form) { return !dot(form, ray).is_zero(); });
  if (broken == equations_.end()) return false;
  Facet base{dot(*broken, ray).sign() == Sign::positive ? *broken : negated(*broken),
             std::vector(ray_count_ / word_bits, ~std::uint64_t{0})};
  base.rays.push_back((std::uint64_t{1} << (ray_count_ % word_bits)) - 1);
  equations_.erase(broken);
  const Integer height = dot(base.form, ray);
  for (Vector& form : equations_) form = cancelling(form, dot(form, ray), base.form, height);
  for (Facet& facet : facets_) {
    facet.form = cancelling(facet.form, dot(facet.form, ray), base.form, height);
    facet.is_confirmed = false;
    record_incidence(facet);
  }
  facets_.push_back(std::move(base));
  return true;
}

// Those with a positive value. Two facets meet in a ridge if no third holds all the rays that they share. A ridge has
// at least as many rays as dimensions, which rules out most facets at once.
std::vector<std::size_t> Hull::neighbours_of(std::size_t facet, const std::vector<Integer>& values) const {
  const std::vector<std::uint64_t>& own = facets_[facet].rays;
  std::vector<std::size_t> words, close;
  for (std::size_t w = 0; w < own.size(); ++w) {
    if (own[w] != 0) words.push_back(w);
  }
  charge(std::ssize(facets_) * (10 + 5 * std::ssize(words)));
  std::vector<std::uint64_t> shared;  // the words of each close facet in turn
  for (std::size_t i = 0; i < facets_.size(); ++i) {
    std::size_t count = 0;
    for (const std::size_t w : words) {
      if (const std::uint64_t both = own[w] & facets_[i].rays[w]) count += bit_count(both);
    }
    if (i == facet || count + 2 < dimension_ - equations_.size()) continue;
    close.push_back(i);
    for (const std::size_t w : words) shared.push_back(own[w] & facets_[i].rays[w]);
  }
  const auto includes = [&](std::size_t large, std::size_t small) {
    for (std::size_t w = 0; w < words.size(); ++w) {
      if ((shared[small * words.size() + w] & ~shared[large * words.size() + w]) != 0) return false;
    }
    return true;
  };
  std::vector<std::size_t> neighbours;
  for (std::size_t i = 0; i < close.size(); ++i) {
    if (values[close[i]].sign() != Sign::positive) continue;
    std::size_t third = 0;
    while (third < close.size() && (third == i || !includes(third, i))) ++third;
    charge(20 + 4 * static_cast<Work>(third));
    if (third == close.size()) neighbours.push_back(close[i]);
  }
  return neighbours;
}

// Each ridge between a facet that the ray violates and one that it satisfies strictly spans a new facet with the ray.
void Hull::add(const Vector& ray) {
  charge(std::ssize(facets_) * (25 + 2 * std::ssize(ray)));
  for (Facet& facet : facets_) facet.rays.resize(ray_count_ / word_bits + 1);
  if (!raise_dimension(ray)) {
    std::vector<Integer> values;
    values.reserve(facets_.size());
    for (const Facet& facet : facets_) values.push_back(dot(facet.form, ray));
    std::vector<Facet> fresh;
    for (std::size_t i = 0; i < facets_.size(); ++i) {
      if (values[i].sign() != Sign::negative) continue;
      for (const std::size_t j : neighbours_of(i, values)) {
        Facet facet{cancelling(facets_[i].form, values[i], facets_[j].form, values[j]), facets_[i].rays};
        for (std::size_t w = 0; w < facet.rays.size(); ++w) facet.rays[w] &= facets_[j].rays[w];
        record_incidence(facet);
        fresh.push_back(std::move(facet));
      }
    }
    for (std::size_t i = 0; i < facets_.size(); ++i) {
      if (values[i].is_zero()) record_incidence(facets_[i]);
      if (values[i].sign() == Sign::negative) facets_[i].form.clear();
    }
    std::erase_if(facets_, [](const Facet& facet) { return facet.form.empty(); });
    std::ranges::move(fresh, std::back_inserter(facets_));
  }
  ++ray_count_;
}

}  // namespace thom::polyhedra
