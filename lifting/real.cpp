#include "lifting/real.hpp"

#include <algorithm>

#include "lifting/root.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

// The order, if the enclosures show it. At least one operand is irrational, so touching ends suffice.
std::optional<std::strong_ordering> evident_order(const Real& a, const Real& b) {
  if (a.rational() != nullptr && b.rational() != nullptr) return *a.rational() <=> *b.rational();
  if (a.upper() <= b.lower()) return std::strong_ordering::less;
  if (b.upper() <= a.lower()) return std::strong_ordering::greater;
  return std::nullopt;
}

// For a value inside the root's interval.
std::strong_ordering compare_with_rational(Root& root, const Rational& value) {
  const Sign sign = sign_at(root.polynomial.specialised(root.variable, value), root.tower());
  if (sign != Sign::zero) {
    return sign == root.sign_at_lower() ? std::strong_ordering::greater : std::strong_ordering::less;
  }
  root.become(value);
  return std::strong_ordering::equal;
}

bool solves_polynomial_of(const Real& a, const Root& b) {
  const Root& own = *a.root();
  std::vector<Coordinate> coordinates;
  std::ranges::set_union(own.below, b.below, std::back_inserter(coordinates), {}, &Coordinate::variable,
                         &Coordinate::variable);
  coordinates.push_back({own.variable, a});
  const Polynomial p = b.polynomial.renamed([&](Variable y) { return y == b.variable ? own.variable : y; });
  return p == own.polynomial || vanishes_at(p, {coordinates, own.memo});
}

}  // namespace

const Rational* Real::rational() const {
  if (!root_) return &value_;
  return root_->is_exact() ? &root_->lower : nullptr;
}

const Rational& Real::lower() const { return root_ ? root_->lower : value_; }
const Rational& Real::upper() const { return root_ ? root_->upper : value_; }

void Real::refine(long bits) const {
  if (root_) root_->refine(bits);
}

double Real::to_double() const {
  constexpr long mantissa_bits = 54, bits_of_least_double = 1075;
  for (long bits = 64;; bits *= 2) {
    refine(bits);
    const bool is_close = (upper() - lower()).times_power_of_two(mantissa_bits) <= abs(lower());
    if (is_close || bits > bits_of_least_double) return lower().to_double();
  }
}

std::strong_ordering compare(const Real& a, const Real& b) {
  charge(300);
  if (a.root() != nullptr && a.root() == b.root()) return std::strong_ordering::equal;
  bool is_tested = false, shares_polynomial = false;
  for (long bits = quick_bits / 2;;) {
    if (const auto order = evident_order(a, b)) return *order;
    if (b.rational() != nullptr) return compare_with_rational(*a.root(), *b.rational());
    if (a.rational() != nullptr) return 0 <=> compare_with_rational(*b.root(), *a.rational());
    // The polynomial of b has just one root in its interval, and none at the ends.
    if (shares_polynomial && b.lower() <= a.lower() && a.upper() <= b.upper()) return std::strong_ordering::equal;
    const Polynomial &p = a.root()->polynomial, &q = b.root()->polynomial;
    if (!is_tested && (p == q || bits >= (is_small(p) && is_small(q) ? 1 : 2) * quick_bits)) {
      shares_polynomial = solves_polynomial_of(a, *b.root());
      is_tested = true;
      continue;
    }
    bits *= 2;
    a.refine(bits);
    if (!shares_polynomial) b.refine(bits);
  }
}

Rational simple_rational_between(const Real* low, const Real* high) {
  THOM_CHECK(low == nullptr || high == nullptr || low->lower() < high->upper());
  charge(3500);
  for (long bits = quick_bits;; bits *= 2) {
    if (low != nullptr) low->refine(bits);
    if (high != nullptr) high->refine(bits);
    if (low == nullptr) return high == nullptr ? 0 : std::min(Integer(0), high->lower().ceil() - 1);
    if (high == nullptr) return std::max(Integer(0), low->upper().floor() + 1);
    // A gap that is much of the true one holds a rational that is about as simple.
    if ((high->lower() - low->upper()) * 2 > high->upper() - low->lower()) {
      return simplest_between(low->upper(), high->lower());
    }
  }
}

}  // namespace thom
