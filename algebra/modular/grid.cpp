#include "algebra/modular/grid.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "algebra/modular/kernels.hpp"
#include "runtime/check.hpp"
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

Grid::Grid(const DegreeBounds& bounds) : axes_(std::countr_zero(bounds.size())) {
  if (axes_ == 0) {
    size_ = 1;
    rows_.push_back({0, 1});
    return;
  }
  visit_lines(bounds, [&](const std::vector<long>& sums, long highest) {
    if (highest < 0) return true;
    charge(static_cast<Work>(axes_) * (30 + 2 * highest));
    rows_.push_back({static_cast<std::uint32_t>(size_), static_cast<std::uint32_t>(highest + 1)});
    size_ += highest + 1;
    for (std::size_t axis = 0; axis + 1 < axes_; ++axis) exponents_.push_back(sums[1U << axis]);
    exponents_.push_back(0);
    return true;
  });
  for (std::size_t axis = 0; axis < axes_; ++axis) {
    const std::vector<Line>& lines = lines_.emplace_back(lines_along(axis)).lines;
    if (!lines.empty()) longest_line_ = std::max<std::size_t>(longest_line_, lines.front().length);
  }
  THOM_CHECK(longest_line_ < largest_origin);
}

// By row: the one that is a step further along the axis, or 0. A step keeps the order, so the rows that can be reached
// by one come in the order of their sources.
std::vector<std::uint32_t> Grid::next_rows(std::size_t axis) const {
  std::vector<std::uint32_t> next(rows_.size());
  const auto is_step = [&](std::size_t from, std::size_t to) {
    for (std::size_t j = axes_ - 1; j-- > 0;) {
      if (exponents(to)[j] - exponents(from)[j] != (j == axis ? 1 : 0)) return false;
    }
    return true;
  };
  for (std::size_t from = 0, to = 1; to < rows_.size(); ++to) {
    if (exponents(to)[axis] == 0) continue;
    while (!is_step(from, to)) ++from;
    next[from] = to;
  }
  return next;
}

Grid::Lines Grid::lines_along(std::size_t axis) const {
  Lines result;
  std::vector<std::vector<Line>> by_length;
  const auto add = [&](Line line) {
    if (line.length >= by_length.size()) by_length.resize(line.length + 1);
    by_length[line.length].push_back(line);
  };
  if (axis + 1 == axes_) {
    for (const Row& row : rows_) add({0, row.length, row.first});
    result.starts.resize(by_length.size());
    std::iota(result.starts.begin(), result.starts.end(), 0);
  } else {
    const std::vector<std::uint32_t> next = next_rows(axis);
    for (std::size_t start = 0; start < rows_.size(); ++start) {
      if (exponents(start)[axis] != 0) continue;
      // Rows shorten along the axis. A line ends in the last row that is long enough.
      const auto first = static_cast<std::uint32_t>(result.starts.size());
      for (std::uint32_t row = start, length = 1; length == 1 || row != 0; row = next[row], ++length) {
        result.starts.push_back(rows_[row].first);
        const std::uint32_t continued = next[row] == 0 ? 0 : rows_[next[row]].length;
        for (std::uint32_t offset = continued; offset < rows_[row].length; ++offset) add({first, length, offset});
      }
    }
  }
  for (std::size_t length = by_length.size(); length-- > 2;) {
    result.lines.insert(result.lines.end(), by_length[length].begin(), by_length[length].end());
  }
  return result;
}

// Each lane takes one line of one image.
class Grid::Interpolator {
 public:
  enum class Step { to_newton_form, from_newton_form, both };

  Interpolator(const Grid& grid, std::span<const Image> images)
      : fields_(PrimeField::number(0)),
        grid_(grid),
        images_(images),
        line_(grid.longest_line_),
        scratch_(grid.longest_line_),
        inverse_factorials_(grid.longest_line_) {}

  void run(std::size_t axis, Step step) {
    for (const Image& image : images_) {
      for (const Line& line : grid_.lines_[axis].lines) {
        if (lanes_[used_].field != image.field) {
          fields_.set(used_, *image.field);
          are_fields_new_ = true;
        }
        origins_[used_] = image.origin[axis];
        lanes_[used_++] = {image.field, image.values + line.offset, &grid_.lines_[axis].starts[line.first],
                           line.length};
        if (used_ == lane_count) flush(step);
      }
    }
    if (used_ > 0) flush(step);
  }

 private:
  struct Lane {
    const PrimeField* field = nullptr;
    Residue* values;
    const std::uint32_t* starts;
    std::size_t length;
  };

  void flush(Step step) {
    const std::span<const Lane> lanes = std::span(lanes_).first(std::exchange(used_, 0));
    const std::span line = std::span(line_).first(std::ranges::max(lanes, {}, &Lane::length).length);
    charge(100 + std::ssize(line) * (50 + std::ssize(line) * (step == Step::to_newton_form ? 1 : 2)));
    std::ranges::fill(line, ResidueLanes{});
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      const Lane lane = lanes[k];
      for (std::size_t i = 0; i < lane.length; ++i) line[i][k] = lane.values[lane.starts[i]];
    }
    if (step != Step::from_newton_form) {
      if (std::exchange(are_fields_new_, false)) {
        charge(300 + 20 * std::ssize(inverse_factorials_));
        kernels_.invert_factorials(inverse_factorials_, fields_);
      }
      kernels_.to_newton_form(line, inverse_factorials_.data(), scratch_.data(), fields_);
    }
    if (step == Step::both) {
      for (std::size_t k = 0; k < lanes.size(); ++k) {
        for (std::size_t i = lanes[k].length; i < line.size(); ++i) line[i][k] = 0;
      }
    }
    if (step != Step::to_newton_form) kernels_.from_newton_form(line, origins_, scratch_.data(), fields_);
    for (std::size_t k = 0; k < lanes.size(); ++k) {
      const Lane lane = lanes[k];
      for (std::size_t i = 0; i < lane.length; ++i) lane.values[lane.starts[i]] = line[i][k];
    }
  }

  LaneFields fields_;
  DoubleLanes origins_{};
  const Grid& grid_;
  const Kernels& kernels_ = kernels();
  std::span<const Image> images_;
  std::array<Lane, lane_count> lanes_{};
  std::size_t used_ = 0;
  std::vector<ResidueLanes> line_;
  std::vector<DoubleLanes> scratch_, inverse_factorials_;
  bool are_fields_new_ = true;
};

// Divided differences along every axis must come before any change of basis, since lines differ in length.
void Grid::interpolate(std::span<const Image> images) const {
  if (size_ == 1) return;
  Interpolator interpolator(*this, images);
  for (std::size_t axis = 1; axis < axes_; ++axis) interpolator.run(axis, Interpolator::Step::to_newton_form);
  interpolator.run(0, Interpolator::Step::both);
  for (std::size_t axis = 1; axis < axes_; ++axis) interpolator.run(axis, Interpolator::Step::from_newton_form);
}

}  // namespace thom
