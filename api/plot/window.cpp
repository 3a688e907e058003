#include "api/plot/window.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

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

// Some points of the boundary, for one that has no landmarks.
Landmarks samples_of_boundary(const Columns& columns) {
  Landmarks marks;
  for (std::size_t strip = 0; strip < columns.size(); strip += 2) {
    for (std::size_t section = 0; section < columns[strip].heights.size(); ++section) {
      if (!columns[strip].section_is_boundary(section)) continue;
      marks.xs.push_back(columns[strip].x.to_double());
      marks.ys.push_back(columns[strip].heights[section]);
    }
  }
  return marks;
}

bool is_inhabited(const Columns::Column& column) { return std::ranges::count(column.truth, true) > 0; }

void add_places(const std::vector<double>& values, Scale scale, std::vector<double>& places) {
  for (const double value : values) {
    if (scale.place_of(value) > -HUGE_VAL) places.push_back(scale.place_of(value));
  }
}

Range with_span(Range range, double span) {
  const double middle = (range.low + range.high) / 2;
  return {middle - span / 2, middle + span / 2};
}

Range drawable(Range range, Scale scale) {
  const double size = std::max(std::abs(range.low), std::abs(range.high));
  if (range.span() > 1e-100 && range.span() > 1e-13 * size && size < (scale.is_logarithmic ? 150 : 1e100)) return range;
  throw std::range_error("the set is too large or too small");
}

}  // namespace

void Framing::Extent::add(const Columns& columns, Scale scale) {
  std::size_t first = 0;
  while (first + 1 < columns.size() && scale.place_of(columns[first + 1].x.to_double()) == -HUGE_VAL) first += 2;
  goes_down = goes_down || is_inhabited(columns[first]);
  goes_up = goes_up || is_inhabited(columns[columns.size() - 1]);
}

Range Framing::Extent::hull() const {
  const std::vector<double>& places = landmarks.empty() ? samples : landmarks;
  if (places.empty()) return {0, 0};
  const auto [low, high] = std::ranges::minmax(places);
  return high - low > 1e-12 * std::abs(high) ? Range{low, high} : Range{low, low};
}

// A side on which the sets end gets a margin, and one on which they go on gets room.
Range Framing::Extent::range(double unit, double stretch) const {
  constexpr double margin = 0.08;
  const Range core = hull();
  const double room = unit * stretch * (goes_down && goes_up ? 0.6 : 1);
  const Range filled{core.low - (goes_down ? room : 0), core.high + (goes_up ? room : 0)};
  const double border = filled.span() > 0 ? margin * filled.span() : unit / 2;
  return {filled.low - (goes_down ? 0 : border), filled.high + (goes_up ? 0 : border)};
}

// With the axes exchanged, the decomposition shows where curves turn or level out, and whether the set has a top.
void Framing::add(const Formula& set, const Columns& columns) {
  sets_.push_back(&columns);
  const auto take = [&](const Columns& own, Extent& across, Extent& up, Scale across_scale, Scale up_scale) {
    const Landmarks marks = corners_and_asymptotes(own, options_.shows_cells), samples = samples_of_boundary(own);
    add_places(marks.xs, across_scale, across.landmarks);
    add_places(marks.ys, up_scale, up.landmarks);
    add_places(samples.xs, across_scale, across.samples);
    add_places(samples.ys, up_scale, up.samples);
    across.add(own, across_scale);
  };
  take(columns, x_, y_, options_.x_scale, options_.y_scale);
  if (axes_.size() == 1 || (options_.x && options_.y)) return;
  if (const auto turned = within(tuned_work<"plot.turned_axes">(), [&] {
        return Columns(set, {axes_[1], axes_[0]}, options_.shows_cells);
      })) {
    take(*turned, y_, x_, options_.y_scale, options_.x_scale);
  } else {
    y_.goes_down = y_.goes_up = true;
  }
}

// The most that a set, or what it leaves, fills of the window, whichever is less. It is measured on vertical lines.
double Framing::balance(const Figure::Window& window) const {
  constexpr int lines = 24;
  double best = 0;
  for (const Columns* columns : sets_) {
    double share = 0;
    std::size_t strip = 0;
    for (int i = 0; i < lines; ++i) {
      const Rational x =
          Rational::from_double(options_.x_scale.value_at(window.x.low + window.x.span() * (i + 0.5) / lines));
      while ((*columns)[strip].ends[1] && *(*columns)[strip].ends[1] < x) strip += 2;
      const Columns::Column& column = (*columns)[strip];
      if (column.ends[0] && x < *column.ends[0]) continue;
      std::vector<double> places{window.y.low};
      for (const double y : columns->heights_at(x))
        places.push_back(std::clamp(options_.y_scale.place_of(y), window.y.low, window.y.high));
      places.push_back(window.y.high);
      for (std::size_t k = 0; k + 1 < places.size(); ++k)
        share += column.truth.at(2 * k) ? places[k + 1] - places[k] : 0;
    }
    share /= lines * window.y.span();
    best = std::max(best, std::min(share, 1 - share));
  }
  return best;
}

Figure::Window Framing::window() const {
  constexpr double default_unit = 4, similar_ratio = 2.6, well_balanced = 0.15;
  const auto given = [](const std::optional<Range>& range, Scale scale) {
    return range ? std::optional(Range{scale.place_of(range->low), scale.place_of(range->high)}) : std::nullopt;
  };
  const std::optional<Range> x = given(options_.x, options_.x_scale), y = given(options_.y, options_.y_scale);
  const bool are_alike = options_.x_scale.is_logarithmic == options_.y_scale.is_logarithmic;
  const double width = x.value_or(x_.hull()).span(), height = y.value_or(y_.hull()).span();
  const auto unit = [&](double own, double other) {
    return own > 0 ? own : other > 0 && are_alike ? other : default_unit;
  };
  const auto stretched = [&](double along_x, double along_y) {
    return Figure::Window{x.value_or(x_.range(unit(width, height), along_x)),
                          y.value_or(y_.range(unit(height, width), along_y))};
  };
  Figure::Window chosen = stretched(1, 1);
  drawable(chosen.x, options_.x_scale);
  if (axes_.size() == 1) return {chosen.x, {-1, 1}};

  // Where a steep or flat boundary leaves a sliver, one axis is stretched.
  double best = balance(chosen);
  for (double stretch = 3; best < well_balanced && stretch < 1e7; stretch *= 3) {
    for (const bool is_upwards : {true, false}) {
      const Extent& extent = is_upwards ? y_ : x_;
      const bool has_detail = (is_upwards ? height : width) > 0 && !extent.landmarks.empty();
      if ((has_detail && stretch > 3) || (is_upwards ? options_.y_scale : options_.x_scale).is_logarithmic) continue;
      const Figure::Window other = is_upwards ? stretched(1, stretch) : stretched(stretch, 1);
      if (const double own = balance(other); own > 1.5 * best) best = own, chosen = other;
    }
  }
  // Similar scales are made equal, so that circles are round.
  const double span = std::max(chosen.x.span(), chosen.y.span());
  if (!x && !y && are_alike && !options_.x_scale.is_logarithmic &&
      span < similar_ratio * std::min(chosen.x.span(), chosen.y.span())) {
    const auto widened = [&](Range range, const Extent& extent) {
      if (extent.goes_up == extent.goes_down) return with_span(range, span);
      return extent.goes_up ? Range{range.low, range.low + span} : Range{range.high - span, range.high};
    };
    chosen = {widened(chosen.x, x_), widened(chosen.y, y_)};
  }
  return {drawable(chosen.x, options_.x_scale), drawable(chosen.y, options_.y_scale)};
}

}  // namespace thom
