#include "api/plot/window.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace thom {
namespace {

using Range = Figure::Range;

// The coordinates that should be in view.
struct Landmarks {
  std::vector<double> xs, ys;
};

Landmarks corners_and_asymptotes(const Columns& columns, bool shows_cells) {
  Landmarks marks;
  for (std::size_t line = 1; line < columns.size(); line += 2) {
    const Columns::Column& column = columns[line];
    const auto is_boundary = [&](std::size_t cell) { return columns.surroundings(line, cell).differs; };
    bool matters = shows_cells;
    for (std::size_t cell = 0; cell < column.truth.size(); cell += 2) matters = matters || is_boundary(cell);
    for (std::size_t section = 0; section < column.heights.size(); ++section) {
      const std::size_t cell = 2 * section + 1;
      const auto around = columns.surroundings(line, cell);
      const bool is_special = column.is_corner[section] || is_boundary(cell - 1) || is_boundary(cell + 1) ||
                              around.included_edges % 2 + around.excluded_edges % 2 > 0;
      if (!is_special || !(shows_cells || around.differs)) continue;
      matters = true;
      marks.ys.push_back(column.heights[section]);
    }
    for (const int end : {0, 1}) {
      const std::size_t strip = end == 0 ? line + 1 : line - 1;
      for (std::size_t section = 0; section < columns[strip].heights.size(); ++section) {
        matters = matters || (columns[strip].section_is_boundary(section) && !columns.end_of(strip, section, end));
      }
    }
    if (matters) marks.xs.push_back(column.x.to_double());
  }
  return marks;
}

// The heights of boundary curves where they turn, and at the middle of the range if they do nothing else.
void add_turns(const Columns& columns, Range range, Landmarks& marks) {
  constexpr int steps = 64;
  std::vector<double> middles;
  for (std::size_t strip = 0; strip < columns.size(); strip += 2) {
    const Columns::Column& column = columns[strip];
    const Rational low =
        std::max(Rational::from_double(range.low), column.ends[0].value_or(Rational::from_double(range.low)));
    const Rational high =
        std::min(Rational::from_double(range.high), column.ends[1].value_or(Rational::from_double(range.high)));
    if (low >= high) continue;
    std::vector<std::vector<double>> samples;
    for (int i = 0; i <= steps; ++i) samples.push_back(columns.heights_at(low + (high - low) * Rational(i, steps)));
    for (std::size_t section = 0; section < column.heights.size(); ++section) {
      if (!column.section_is_boundary(section)) continue;
      middles.push_back(samples[steps / 2].at(section));
      for (int i = 1; i < steps; ++i) {
        const double y = samples[i].at(section);
        if ((y - samples[i - 1].at(section)) * (samples[i + 1].at(section) - y) <= 0) marks.ys.push_back(y);
      }
    }
  }
  if (marks.ys.empty()) marks.ys = middles;
}

bool is_bounded(const Columns& columns) {
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::vector<bool>& truth = columns[i].truth;
    const bool is_outermost = i == 0 || i + 1 == columns.size();
    if (is_outermost ? std::ranges::count(truth, true) > 0 : truth.size() > 1 && (truth.front() || truth.back())) {
      return false;
    }
  }
  return true;
}

// The range of the marks, and of zero if that is near.
Range hull(const std::vector<double>& marks) {
  if (marks.empty()) return {0, 0};
  const auto [low, high] = std::ranges::minmax(marks);
  const bool is_point = high - low <= 1e-12 * std::abs(high);
  const bool takes_zero = is_point || std::min(std::abs(low), std::abs(high)) < (high - low) / 2;
  return takes_zero ? Range{std::min(low, 0.0), std::max(high, 0.0)} : Range{low, high};
}

Range with_span(Range range, double span) {
  const double middle = (range.low + range.high) / 2;
  return {middle - span / 2, middle + span / 2};
}

void require_drawable(Range range) {
  if (!(range.span() > 1e-100 && range.span() < 1e100)) throw std::range_error("the set is too large or too small");
}

}  // namespace

Figure::Window choose_window(const Columns& columns, bool is_line, const FigureOptions& options) {
  Landmarks marks = corners_and_asymptotes(columns, options.shows_cells);
  const double zoom = is_bounded(columns) ? 1.3 : 2;
  const auto widened = [&](Range range, double fallback) {
    return with_span(range, range.span() > 1e-30 ? zoom * range.span() : fallback);
  };
  const double corner_height = hull(marks.ys).span();
  Range x = options.x.value_or(widened(hull(marks.xs), corner_height > 0 ? zoom * corner_height : 8));
  require_drawable(x);
  if (is_line) return {x, {-1, 1}};
  if (options.y) return {x, *options.y};

  add_turns(columns, x, marks);
  Range y = widened(hull(marks.ys), x.span());
  require_drawable(y);
  // Similar scales are made equal, so that circles are round.
  if (!options.x && y.span() < 2 * zoom * x.span() && x.span() < y.span()) x = with_span(x, y.span());
  if (x.span() <= 2 * zoom * y.span() && y.span() < x.span()) y = with_span(y, x.span());
  return {x, y};
}

}  // namespace thom
