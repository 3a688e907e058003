#include "tarski/simplify/range.hpp"

#include <algorithm>

namespace thom {
namespace {

using End = Range::End;
using OptionalEnd = std::optional<End>;

OptionalEnd sum(const OptionalEnd& a, const OptionalEnd& b) {
  return a && b ? OptionalEnd({a->value + b->value, a->is_strict || b->is_strict}) : std::nullopt;
}

// The product of two ends: a value, or infinity with a sign.
struct Corner {
  Sign infinity;
  End end;

  Corner(const OptionalEnd& a, Sign a_side, const OptionalEnd& b, Sign b_side) : infinity(Sign::zero), end{0, true} {
    const auto is_reached_zero = [](const OptionalEnd& e) { return e && e->value.is_zero() && !e->is_strict; };
    if (a && b) end = {a->value * b->value, a->is_strict || b->is_strict};
    if (!a || !b) infinity = (a ? a->value.sign() : a_side) * (b ? b->value.sign() : b_side);
    if (is_reached_zero(a) || is_reached_zero(b)) end.is_strict = false;
  }
};

OptionalEnd outermost(const std::vector<Corner>& corners, Sign side) {
  OptionalEnd best;
  for (const Corner& corner : corners) {
    if (corner.infinity == side) return std::nullopt;
    if (corner.infinity != Sign::zero) continue;
    const Sign beyond = best ? (corner.end.value - best->value).sign() * side : Sign::positive;
    if (beyond == Sign::positive || (beyond == Sign::zero && !corner.end.is_strict)) best = corner.end;
  }
  return best;
}

}  // namespace

const Rational* Range::only_value() const {
  return lower && upper && lower->value == upper->value ? &lower->value : nullptr;
}

Relation Range::compared_with(const Rational& value) const {
  Relation possible = std::ranges::find(holes, value) == holes.end() ? Relation::always : Relation::not_equal;
  if (lower && lower->value >= value) {
    possible = possible & (lower->is_strict || lower->value != value ? Relation::greater : Relation::greater_equal);
  }
  if (upper && upper->value <= value) {
    possible = possible & (upper->is_strict || upper->value != value ? Relation::less : Relation::less_equal);
  }
  return possible;
}

void Range::restrict(Relation relation, const Rational& value) {
  const Relation before = compared_with(value), after = before & relation;
  if (after == before) return;
  const End end{value, !admits(after, Sign::zero)};
  if (after == Relation::not_equal) holes.push_back(value);
  if (!admits(after, Sign::negative)) lower = end;
  if (!admits(after, Sign::positive)) upper = end;
  std::erase_if(
      holes, [&](const Rational& hole) { return (lower && hole <= lower->value) || (upper && hole >= upper->value); });
}

Range operator+(const Range& a, const Range& b) { return {sum(a.lower, b.lower), sum(a.upper, b.upper), {}}; }

Range operator*(const Range& a, const Range& b) {
  constexpr Sign down = Sign::negative, up = Sign::positive;
  const std::vector<Corner> corners{{a.lower, down, b.lower, down},
                                    {a.lower, down, b.upper, up},
                                    {a.upper, up, b.lower, down},
                                    {a.upper, up, b.upper, up}};
  return {outermost(corners, down), outermost(corners, up), {}};
}

Range pow(const Range& base, long exponent) {
  const auto raised = [&](const OptionalEnd& end) {
    return end ? OptionalEnd({pow(end->value, exponent), end->is_strict}) : std::nullopt;
  };
  const OptionalEnd low = raised(base.lower), high = raised(base.upper);
  const Relation signs = base.compared_with(0);
  if (exponent % 2 == 1 || !admits(signs, Sign::negative)) return {low, high, {}};
  if (!admits(signs, Sign::positive)) return {high, low, {}};
  Range result{End{0, !admits(signs, Sign::zero)}, std::nullopt, {}};
  if (low && high) result.upper = End{std::max(low->value, high->value), false};
  return result;
}

}  // namespace thom
