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
  // Origins lie between 1 and this, and lines are shorter, so that no coordinate is zero modulo a prime.
  static constexpr long largest_origin = 1L << 24;

  // The points that differ in the last axis alone, along which they start at 0. Without axes, there is one point.
  struct Row {
    std::uint32_t first, length;
  };
  // A polynomial modulo a prime.
  struct Image {
    Residue* values;  // by point
    const Residue* origin;
    const PrimeField* field;
  };

  explicit Grid(const DegreeBounds& bounds);
  // The size that the grid would have, or some number above `limit` if it is larger.
  static double count(const DegreeBounds& bounds, double limit);

  std::size_t size() const { return size_; }
  const std::vector<Row>& rows() const { return rows_; }
  // Those of the row's first point.
  std::span<const std::int32_t> exponents(std::size_t row) const { return {exponents_.data() + row * axes_, axes_}; }

  // Turns the values of each polynomial into its coefficients.
  void interpolate(std::span<const Image> images) const;

 private:
  // A line along an axis has the points starts[first + i] + offset.
  struct Line {
    std::uint32_t first, length, offset;
  };
  struct Lines {
    std::vector<Line> lines;  // the longest first, and none of one point
    std::vector<std::uint32_t> starts;
  };
  class Interpolator;

  Lines lines_along(std::size_t axis) const;
  std::vector<std::uint32_t> next_rows(std::size_t axis) const;

  std::size_t axes_, size_ = 0;
  std::vector<Row> rows_;
  std::vector<std::int32_t> exponents_;
  std::vector<Lines> lines_;  // by axis
  std::size_t longest_line_ = 1;
};

}  // namespace thom
