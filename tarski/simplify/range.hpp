#pragma once

#include <vector>

#include "algebra/interval.hpp"

namespace thom {

// The values that a quantity may take: an interval, less some points.
struct Range {
  Interval hull;
  std::vector<Rational> holes;  // strictly inside

  const Rational* only_value() const { return hull.is_point() ? &hull.low.value : nullptr; }

  // The signs of quantity - value.
  Relation compared_with(const Rational& value) const;
  // Keeps the values for which quantity - value has one of the signs; at least one of them is possible.
  void restrict(Relation relation, const Rational& value);
};

}  // namespace thom
