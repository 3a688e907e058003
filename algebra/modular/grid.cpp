#include "algebra/modular/grid.hpp"

#include <algorithm>
#include <bit>

#include "runtime/effort.hpp"

namespace thom {
namespace {

// Calls visit(sums, highest) for each line along the last axis, until it returns false. sums[mask] adds up the
// exponents of the axes in the mask.
template <class Visit>
bool visit_lines(const DegreeBounds& bounds, std::vector<long>& sums, std::size_t axis_bit, Visit& visit) {
  long highest = bounds[axis_bit];
  for (std::size_t mask = 1; mask < axis_bit; ++mask) highest = std::min(highest, bounds[mask | axis_bit] - sums[mask]);
  if (2 * axis_bit == bounds.size()) return visit(sums, highest);
  for (long exponent = 0; exponent <= highest; ++exponent) {
    for (std::size_t mask = 0; mask < axis_bit; ++mask) sums[mask | axis_bit] = sums[mask] + exponent;
    if (!visit_lines(bounds, sums, 2 * axis_bit, visit)) return false;
  }
  return true;
}

template <class Visit>
void visit_lines(const DegreeBounds& bounds, Visit visit) {
  std::vector<long> sums(bounds.size());
  visit_lines(bounds, sums, 1, visit);
}

}  // namespace

double Grid::count(const DegreeBounds& bounds, double limit) {
  if (bounds.size() == 1) return 1;
  double points = 0;
  visit_lines(bounds, [&](const std::vector<long>&, long highest) {
    charge(10 + std::ssize(bounds));
    points += static_cast<double>(std::max(highest + 1, 1L));
    return points <= limit;
  });
  return points;
}

Grid::Grid(const DegreeBounds& bounds) : axes_(std::countr_zero(bounds.size())), next_(axes_) {
  if (axes_ == 0) {
    size_ = 1;
    return;
  }
  visit_lines(bounds, [&](const std::vector<long>& sums, long highest) {
    charge(20 * std::ssize(next_) * (1 + std::max(highest, 0L)));
    for (long last = 0; last <= highest; ++last, ++size_) {
      for (std::size_t axis = 0; axis + 1 < axes_; ++axis) exponents_.push_back(sums[1U << axis]);
      exponents_.push_back(last);
    }
    return true;
  });
  longest_line_ = 1 + std::ranges::max(exponents_);
  for (std::size_t axis = 0; axis < axes_; ++axis) link(axis);
}

// A step along an axis keeps the order, so the points that can be reached by one come in the order of their sources.
void Grid::link(std::size_t axis) {
  next_[axis].resize(size_);
  const auto is_step = [&](std::size_t from, std::size_t to) {
    for (std::size_t j = 0; j < axes_; ++j) {
      if (exponents(to)[j] - exponents(from)[j] != (j == axis ? 1 : 0)) return false;
    }
    return true;
  };
  for (std::size_t from = 0, to = 1; to < size_; ++to) {
    if (exponents(to)[axis] == 0) continue;
    while (!is_step(from, to)) ++from;
    next_[axis][from] = to;
  }
}

template <class Change>
void Grid::change_lines(std::size_t axis, std::span<Residue> values, Change change) const {
  const std::vector<std::uint32_t>& next = next_[axis];
  std::vector<Residue> line(longest_line_);
  for (std::size_t start = 0; start < size_; ++start) {
    if (exponents(start)[axis] != 0 || next[start] == 0) continue;
    long length = 0;
    for (std::size_t point = start; length == 0 || point != 0; point = next[point]) line[length++] = values[point];
    charge(length * (4 + length / 2));
    change(line.data(), length);
    for (std::size_t point = start, i = 0; i < length; point = next[point]) values[point] = line[i++];
  }
}

void Grid::interpolate(std::span<Residue> values, std::span<const Residue> origin, const PrimeField& shared) const {
  const PrimeField field = shared;  // a copy, which stores through pointers cannot change
  std::vector<Residue> inverse_factorial(longest_line_, field.one());
  for (long i = 2; i < longest_line_; ++i) {
    inverse_factorial[i] = field.multiply(inverse_factorial[i - 1], field.from_word(i));
  }
  field.invert_all(inverse_factorial);
  // Divided differences along every axis must come before any change of basis, since lines differ in length.
  for (std::size_t axis = 0; axis < axes_; ++axis) {
    change_lines(axis, values, [&](Residue* line, long length) {
      for (long order = 1; order < length; ++order) {
        for (long i = length - 1; i >= order; --i) line[i] = field.subtract(line[i], line[i - 1]);
      }
      for (long i = 2; i < length; ++i) line[i] = field.multiply(line[i], inverse_factorial[i]);
    });
  }
  for (std::size_t axis = 0; axis < axes_; ++axis) {
    change_lines(axis, values, [&](Residue* line, long length) {
      while (length > 1 && line[length - 1] == 0) --length;
      for (long order = length - 2; order >= 0; --order) {
        const Residue node = field.add(origin[axis], field.from_word(order));
        for (long i = order; i + 1 < length; ++i) line[i] = field.subtract(line[i], field.multiply(node, line[i + 1]));
      }
    });
  }
}

}  // namespace thom
