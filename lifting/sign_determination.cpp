#include "lifting/sign_determination.hpp"

#include <algorithm>

#include "algebra/echelon.hpp"
#include "projection/sturm_habicht.hpp"

namespace thom {
namespace {

// Thom's lemma: at the highest derivative in which two codes differ, the next one tells which way that one runs.
bool lies_left(const std::vector<Sign>& a, const std::vector<Sign>& b) {
  const auto [in_a, in_b] = std::mismatch(a.rbegin(), a.rend(), b.rbegin());
  return in_a != a.rend() && (*in_a < *in_b) == (*(in_a - 1) == Sign::positive);
}

}  // namespace

Sign CodedPoint::sign(const Polynomial& p) const {
  return p.is_constant() ? p.constant_term().sign() : roots_->signs(p)[index_];
}

Polynomial CodedPoint::reduced(const Polynomial& p) const { return roots_ ? roots_->reduced(p) : p.primitive(); }

CodedRoots::CodedRoots(const Polynomial& p, Variable x, CodedPoint below)
    : p_(below.reduced(p)), x_(x), below_(std::move(below)), products_{1} {
  const long count = tarski_query(p_, 1, x_, [&](const Polynomial& c) { return below_.sign(c); });
  if (count == 0) return;
  classes_.push_back({count, {}, {Sign::positive}});
  std::vector<Polynomial> derivatives{p_.derivative(x)};
  while (derivatives.back().contains(x)) derivatives.push_back(derivatives.back().derivative(x));
  for (auto derivative = derivatives.rbegin(); derivative != derivatives.rend(); ++derivative) split_by(*derivative);
  for (RootClass& root : classes_) std::ranges::reverse(root.code);
  std::ranges::sort(classes_, lies_left, &RootClass::code);
}

Polynomial CodedRoots::reduced(const Polynomial& q) const {
  const long excess = q.degree(x_) - p_.degree(x_);
  const bool flips = excess >= 0 && excess % 2 == 0 && below_.sign(p_.leading_coefficient(x_)) == Sign::negative;
  return below_.reduced(pseudo_remainder(flips ? -q : q, p_, x_));
}

// For each class, the sum of the signs of q at its roots: the query of q times a product is a sum of these.
std::vector<long> CodedRoots::sums_of_signs(const Polynomial& q) const {
  Echelon system;
  for (std::size_t i = 0; i < products_.size(); ++i) {
    SparseRow row;
    for (std::size_t j = 0; j < size(); ++j) row[j] = to_int(classes_[j].product_signs[i]);
    row[size()] = -tarski_query(p_, reduced(q * products_[i]), x_, [&](const Polynomial& c) { return below_.sign(c); });
    std::erase_if(row, [](const auto& entry) { return entry.second.is_zero(); });
    system.add(std::move(row));
  }
  std::vector<Rational> values(size() + 1, 1);
  system.complete(values);
  std::vector<long> sums(size());
  for (std::size_t j = 0; j < size(); ++j) sums[j] = values[j].numerator().to_long();
  return sums;
}

void CodedRoots::split_by(const Polynomial& derivative) {
  const std::vector<long> differences = sums_of_signs(derivative);
  std::vector<long> nonzero(size());
  std::ranges::transform(differences, nonzero.begin(), [](long difference) { return std::abs(difference); });
  // A difference of d leaves no doubt unless there is room for two more roots of opposite signs.
  for (std::size_t j = 0; j < size(); ++j) {
    if (classes_[j].count < nonzero[j] + 2) continue;
    nonzero = sums_of_signs(derivative * derivative);
    break;
  }
  std::vector<RootClass> parts;
  for (std::size_t j = 0; j < size(); ++j) {
    for (const Sign sign : all_signs) {
      RootClass part = classes_[j];
      part.count = sign == Sign::zero ? part.count - nonzero[j] : (nonzero[j] + to_int(sign) * differences[j]) / 2;
      part.code.push_back(sign);
      if (part.count > 0) parts.push_back(std::move(part));
    }
  }
  classes_ = std::move(parts);
  choose_products(derivative);
}

// The old products times 1, the derivative and its square give a matrix of full rank. Keeps independent rows of it.
void CodedRoots::choose_products(const Polynomial& derivative) {
  const std::vector<Polynomial> old = std::exchange(products_, {});
  std::vector<std::vector<Sign>> candidates(size());
  for (std::size_t j = 0; j < size(); ++j) candidates[j] = std::exchange(classes_[j].product_signs, {});
  Echelon independent;
  for (int power = 0; power <= 2; ++power) {
    for (std::size_t i = 0; i < old.size(); ++i) {
      SparseRow row;
      for (std::size_t j = 0; j < size(); ++j) {
        if (power > 0) candidates[j][i] = candidates[j][i] * classes_[j].code.back();
        if (candidates[j][i] != Sign::zero) row[j] = to_int(candidates[j][i]);
      }
      if (!independent.add(std::move(row))) continue;
      products_.push_back(reduced(old[i] * pow(derivative, power)));
      for (std::size_t j = 0; j < size(); ++j) classes_[j].product_signs.push_back(candidates[j][i]);
    }
  }
}

const std::vector<Sign>& CodedRoots::signs(const Polynomial& q) {
  if (const auto known = signs_.find(q); known != signs_.end()) return known->second;
  const Polynomial rest = reduced(q);
  std::vector<Sign> result(size());
  if (rest.contains(x_)) {
    std::ranges::transform(sums_of_signs(rest), result.begin(), sign_of);
  } else {
    std::ranges::fill(result, below_.sign(rest));
  }
  return signs_[q] = std::move(result);
}

}  // namespace thom
