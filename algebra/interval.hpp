#pragma once

#include "algebra/polynomial.hpp"

namespace thom {

// An interval with rational ends, each open or closed. Operations give a superset of the possible results.
struct Interval {
  struct End {
    Sign infinity;   // zero for a finite end
    Rational value;  // zero for an infinite one
    bool is_open;

    bool is_finite() const { return infinity == Sign::zero; }
    Sign sign() const { return is_finite() ? value.sign() : infinity; }
    friend bool operator==(const End&, const End&) = default;
  };

  End low{Sign::negative, 0, true}, high{Sign::positive, 0, true};

  static Interval point(const Rational& value) { return {{Sign::zero, value, false}, {Sign::zero, value, false}}; }
  // The least interval that holds all numbers with these signs, of which there is at least one.
  static Interval with_signs(Relation signs);

  bool is_empty() const;
  bool is_point() const { return low == high && !low.is_open; }
  bool contains(const Rational& value) const;
  Relation signs() const;
  friend bool operator==(const Interval&, const Interval&) = default;
};

Interval intersection(const Interval& a, const Interval& b);
Interval operator-(const Interval& a);
Interval operator+(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval reciprocal(const Interval& a);  // which does not contain zero
Interval pow(const Interval& base, long exponent);
// The part of `base` whose powers can lie in `power`. It may be empty.
Interval roots_within(const Interval& base, long exponent, const Interval& power);
// With ends of few bits.
Interval widened(const Interval& a);

// A box, by the interval of each variable.
using SideOf = std::function<const Interval&(Variable)>;

// The values of a term on the box, or of all its factors but one.
Interval enclose(const Term& term, const SideOf& side_of, const Power* without = nullptr);
// The signs that the sum of the terms can have on the box.
Relation signs_on_box(std::span<const Term> terms, const SideOf& side_of);

}  // namespace thom
