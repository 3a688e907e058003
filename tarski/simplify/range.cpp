#include "tarski/simplify/range.hpp"

#include <algorithm>

namespace thom {

Relation Range::compared_with(const Rational& value) const {
  const auto& [low, high] = hull;
  Relation possible = std::ranges::find(holes, value) == holes.end() ? Relation::always : Relation::not_equal;
  if (low.is_finite() && low.value >= value) {
    possible = possible & (low.is_open || low.value != value ? Relation::greater : Relation::greater_equal);
  }
  if (high.is_finite() && high.value <= value) {
    possible = possible & (high.is_open || high.value != value ? Relation::less : Relation::less_equal);
  }
  return possible;
}

void Range::restrict(Relation relation, const Rational& value) {
  const Relation before = compared_with(value), after = before & relation;
  if (after == before) return;
  const Interval::End end{Sign::zero, value, !admits(after, Sign::zero)};
  if (after == Relation::not_equal) holes.push_back(value);
  if (!admits(after, Sign::negative)) hull.low = end;
  if (!admits(after, Sign::positive)) hull.high = end;
  std::erase_if(holes, [&](const Rational& hole) { return !hull.contains(hole); });
}

}  // namespace thom
