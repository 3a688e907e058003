#include "algebra/interval.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

using End = Interval::End;

std::strong_ordering compare_places(const End& a, const End& b) {
  return a.is_finite() && b.is_finite() ? a.value <=> b.value : a.infinity <=> b.infinity;
}

// Whether a admits more than b, as an end in this direction.
bool is_outside(const End& a, const End& b, Sign direction) {
  const auto order = compare_places(a, b);
  if (std::is_eq(order)) return b.is_open && !a.is_open;
  return std::is_gt(order) == (direction == Sign::positive);
}

End negated(const End& a) { return {-a.infinity, -a.value, a.is_open}; }

End sum(const End& a, const End& b) {
  if (!a.is_finite()) return a;
  return b.is_finite() ? End{Sign::zero, a.value + b.value, a.is_open || b.is_open} : b;
}

End product(const End& a, const End& b) {
  if (a.sign() == Sign::zero && !a.is_open) return a;
  if (b.sign() == Sign::zero && !b.is_open) return b;
  if (!a.is_finite() || !b.is_finite()) return {a.sign() * b.sign(), 0, true};
  return {Sign::zero, a.value * b.value, a.is_open || b.is_open};
}

Interval magnitudes(const Interval& a) {
  if (a.low.sign() != Sign::negative) return a;
  if (a.high.sign() != Sign::positive) return -a;
  return {{Sign::zero, 0, false}, is_outside(a.high, negated(a.low), Sign::positive) ? a.high : negated(a.low)};
}

// An end at or beyond the root, in this direction. Floating point proposes it, and its power is checked.
End root_outwards(const End& a, long exponent, Sign direction) {
  if (!a.is_finite() || a.value.is_zero()) return a;
  if (a.sign() == Sign::negative) return negated(root_outwards(negated(a), exponent, -direction));
  const double estimate = std::pow(a.value.to_double(), 1.0 / static_cast<double>(exponent));
  if (std::isnormal(estimate)) {
    const Rational middle = Rational::from_double(estimate), step = middle.times_power_of_two(-24);
    const Rational simple = simplest_between(middle - step, middle + step);
    if (pow(simple, exponent) == a.value) return {Sign::zero, simple, a.is_open};
    const Rational outer =
        simplest_between(middle + (2 * to_int(direction) - 1) * step, middle + (2 * to_int(direction) + 1) * step);
    if ((pow(outer, exponent) - a.value).sign() == direction) return {Sign::zero, outer, true};
  }
  return {direction == Sign::positive ? direction : Sign::zero, 0, true};
}

End shortened(const End& a, Sign direction) {
  const long precision = tuned_count<"interval.precision">();
  if (!a.is_finite() || a.value.bits() <= 3 * precision) return a;
  const Rational scaled = a.value.times_power_of_two(precision);
  const Integer rounded = direction == Sign::positive ? scaled.ceil() : scaled.floor();
  if (rounded.bits() <= 2 * precision) return {Sign::zero, Rational(rounded).times_power_of_two(-precision), a.is_open};
  if (a.sign() == direction) return {direction, 0, true};
  return {Sign::zero, to_int(a.sign()) * (1L << precision), a.is_open};
}

}  // namespace

Interval Interval::with_signs(Relation signs) {
  const End zero{Sign::zero, 0, !admits(signs, Sign::zero)};
  Interval result;
  if (!admits(signs, Sign::negative)) result.low = zero;
  if (!admits(signs, Sign::positive)) result.high = zero;
  return result;
}

bool Interval::is_empty() const {
  const auto order = compare_places(low, high);
  return std::is_gt(order) || (std::is_eq(order) && (low.is_open || high.is_open));
}

bool Interval::contains(const Rational& value) const { return !intersection(*this, point(value)).is_empty(); }

Relation Interval::signs() const {
  return (low.sign() == Sign::negative ? Relation::less : Relation::never) |
         (contains(0) ? Relation::equal : Relation::never) |
         (high.sign() == Sign::positive ? Relation::greater : Relation::never);
}

Interval intersection(const Interval& a, const Interval& b) {
  return {is_outside(a.low, b.low, Sign::negative) ? b.low : a.low,
          is_outside(a.high, b.high, Sign::positive) ? b.high : a.high};
}

Interval operator-(const Interval& a) { return {negated(a.high), negated(a.low)}; }

Interval operator+(const Interval& a, const Interval& b) { return {sum(a.low, b.low), sum(a.high, b.high)}; }

Interval operator*(const Interval& a, const Interval& b) {
  const End first = product(a.low, b.low);
  Interval result{first, first};
  for (const End& end : {product(a.low, b.high), product(a.high, b.low), product(a.high, b.high)}) {
    if (is_outside(end, result.low, Sign::negative)) result.low = end;
    if (is_outside(end, result.high, Sign::positive)) result.high = end;
  }
  return result;
}

Interval reciprocal(const Interval& a) {
  const auto invert = [](const End& end, Sign direction) -> End {
    if (!end.is_finite()) return {Sign::zero, 0, true};
    if (end.value.is_zero()) return {direction, 0, true};
    return {Sign::zero, 1 / end.value, end.is_open};
  };
  return {invert(a.high, Sign::negative), invert(a.low, Sign::positive)};
}

Interval pow(const Interval& base, long exponent) {
  if (exponent == 1) return base;
  const auto raise = [&](const End& end) { return End{end.infinity, pow(end.value, exponent), end.is_open}; };
  const Interval monotone = exponent % 2 == 0 ? magnitudes(base) : base;
  return {raise(monotone.low), raise(monotone.high)};
}

Interval roots_within(const Interval& base, long exponent, const Interval& power) {
  if (exponent == 1) return intersection(base, power);
  const bool is_even = exponent % 2 == 0;
  Interval possible = is_even ? intersection(power, Interval::with_signs(Relation::greater_equal)) : power;
  if (possible.is_empty()) return possible;
  const Interval roots{root_outwards(possible.low, exponent, Sign::negative),
                       root_outwards(possible.high, exponent, Sign::positive)};
  Interval right = intersection(base, roots), left = intersection(base, -roots);
  if (!is_even || left.is_empty()) return right;
  return right.is_empty() ? left : Interval{left.low, right.high};
}

Interval widened(const Interval& a) { return {shortened(a.low, Sign::negative), shortened(a.high, Sign::positive)}; }

Interval enclose(const Term& term, const SideOf& side_of, const Power* without) {
  Interval result = Interval::point(term.coefficient);
  for (const Power& power : term.powers) {
    charge_estimate(400 * static_cast<double>(power.exponent));
    if (&power != without) result = result * pow(side_of(power.variable), power.exponent);
  }
  return result;
}

Relation signs_on_box(std::span<const Term> terms, const SideOf& side_of) {
  Interval total = Interval::point(0);
  for (const Term& term : terms) {
    charge(300);
    total = total + enclose(term, side_of);
    if (!total.low.is_finite() && !total.high.is_finite()) break;
  }
  return total.signs();
}

}  // namespace thom
