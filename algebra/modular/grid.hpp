// Interpolation in several variables at just as many points as there can be terms. Newton's scheme works on any
// set of exponents that is closed downwards, so a bound on the total degree in k variables saves a factor of k!.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algebra/modular/prime_field.hpp"

namespace thom {

// For each set of axes, as a bit mask, a bound on the sum of their exponents. None is negative.
using DegreeBounds = std::vector<long>;

// The exponent vectors within the bounds, in lexicographic order. The vector e stands both for a monomial and for
// the point origin + e.
class Grid {
 public:
  explicit Grid(const DegreeBounds& bounds);
  // The size that the grid would have, or some number above `limit` if it is larger.
  static double count(const DegreeBounds& bounds, double limit);

  std::size_t size() const { return size_; }
  std::span<const std::int32_t> exponents(std::size_t point) const {
    return {exponents_.data() + point * axes_, axes_};
  }

  // Turns a polynomial's values at the points into its coefficients.
  void interpolate(std::span<Residue> values, std::span<const Residue> origin, const PrimeField& field) const;

 private:
  void link(std::size_t axis);
  template <class Change>
  void change_lines(std::size_t axis, std::span<Residue> values, Change change) const;

  std::size_t axes_, size_ = 0;
  std::vector<std::int32_t> exponents_;
  std::vector<std::vector<std::uint32_t>> next_;  // by axis and point: one step along the axis, or 0 at the end
  long longest_line_ = 1;
};

}  // namespace thom
