#pragma once

#include <optional>
#include <vector>

#include "algebra/rational.hpp"

namespace thom {

// The values that a quantity may take: an interval, less some points.
struct Range {
  struct End {
    Rational value;
    bool is_strict;
    friend bool operator==(const End&, const End&) = default;
  };

  std::optional<End> lower, upper;  // absent for infinity
  std::vector<Rational> holes;      // strictly inside

  static Range point(const Rational& value) { return {End{value, false}, End{value, false}, {}}; }
  const Rational* only_value() const;

  // The signs of quantity - value.
  Relation compared_with(const Rational& value) const;
  // Keeps the values for which quantity - value has one of the signs; at least one of them is possible.
  void restrict(Relation relation, const Rational& value);
};

// Interval arithmetic. The results enclose the true ranges, and have no holes.
Range operator+(const Range& a, const Range& b);
Range operator*(const Range& a, const Range& b);
Range pow(const Range& base, long exponent);

}  // namespace thom
