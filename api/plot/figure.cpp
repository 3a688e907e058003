#include "api/plot/figure.hpp"

#include <algorithm>
#include <cmath>

#include "api/plot/window.hpp"

namespace thom {
namespace {

using Point = Figure::Point;
using Style = Figure::Style;

Rational halfway(const Rational& low, const Rational& high, Scale scale) {
  if (!scale.is_logarithmic) return (low + high) / 2;
  Rational middle = Rational::from_double(std::sqrt(low.to_double() * high.to_double()));
  return low < middle && middle < high ? middle : (low + high) / 2;
}

class Tracer {
 public:
  Tracer(const Columns& columns, Figure& figure, const FigureOptions& options)
      : columns_(columns),
        figure_(figure),
        shows_cells_(options.shows_cells),
        x_scale_(options.x_scale),
        y_scale_(options.y_scale) {
    const Figure::Window& window = figure.window;
    const double overhang = window.y.span() / 50;
    bottom_ = window.y.low - overhang;
    top_ = window.y.high + overhang;
    left_ = Rational::from_double(x_scale_.value_at(window.x.low));
    right_ = Rational::from_double(x_scale_.value_at(window.x.high));
  }

  void strip(std::size_t index) {
    const Columns::Column& column = columns_[index];
    const Rational from = std::max(left_, column.ends[0].value_or(left_));
    const Rational to = std::min(right_, column.ends[1].value_or(right_));
    if (from >= to) return;
    if (figure_.is_line) {
      if (column.truth[0]) add_curve({{place_of(from), 0}, {place_of(to), 0}}, true, true);
      return;
    }
    std::vector<Slice> slices{slice_at(from)};
    subdivide(slices, slice_at(to), 0);
    // The lower edge of the window counts as a curve, and so does the upper.
    const auto curve = [&](std::size_t k) {
      std::vector<Point> points;
      points.reserve(slices.size());
      for (const Slice& slice : slices) points.push_back({place_of(slice.x), slice.heights.at(k)});
      return without_straight_runs(points);
    };
    for (std::size_t k = 0; k <= column.heights.size(); ++k) {
      if (k > 0) add_curve(curve(k), column.section_is_boundary(k - 1), column.truth[2 * k - 1]);
      if (!column.truth[2 * k]) continue;
      std::vector<Point> outline = curve(k);
      const std::vector<Point> upper = curve(k + 1);
      outline.insert(outline.end(), upper.rbegin(), upper.rend());
      figure_.regions.push_back(std::move(outline));
    }
  }

  void line(std::size_t index) {
    const Columns::Column& column = columns_[index];
    const double x = x_scale_.place_of(column.x.to_double());
    if (x < figure_.window.x.low || x > figure_.window.x.high) return;
    if (figure_.is_line) return add_dot({x, 0}, columns_.surroundings(index, 0).differs, column.truth[0]);
    for (std::size_t k = 0; k <= column.heights.size(); ++k) {
      const double low = k == 0 ? bottom_ : clamped(column.heights[k - 1]);
      const double high = k == column.heights.size() ? top_ : clamped(column.heights[k]);
      add_curve({{x, low}, {x, high}}, columns_.surroundings(index, 2 * k).differs, column.truth[2 * k]);
      if (k == 0 || low < figure_.window.y.low || low > figure_.window.y.high) continue;
      // A point needs a dot unless the edges through it already say whether it belongs.
      const bool truth = column.truth[2 * k - 1];
      const auto around = columns_.surroundings(index, 2 * k - 1);
      const int alike = truth ? around.included_edges : around.excluded_edges;
      const int unlike = truth ? around.excluded_edges : around.included_edges;
      add_dot({x, low}, around.differs && (alike < 2 || unlike > 0 || shows_cells_), truth);
    }
  }

 private:
  struct Slice {
    Rational x;
    std::vector<double> heights;
  };

  double place_of(const Rational& x) const { return x_scale_.place_of(x.to_double()); }
  double clamped(double y) const { return std::clamp(y_scale_.place_of(y), bottom_, top_); }
  double tolerance() const { return figure_.window.y.span() / 4000; }

  Slice slice_at(const Rational& x) const {
    Slice slice{x, {bottom_}};
    for (const double y : columns_.heights_at(x)) slice.heights.push_back(clamped(y));
    slice.heights.push_back(top_);
    return slice;
  }

  // Adds slices up to `last`, more closely where a curve bends.
  void subdivide(std::vector<Slice>& slices, const Slice& last, int depth) const {
    const Slice first = slices.back();
    const double width = (place_of(last.x) - place_of(first.x)) / figure_.window.x.span();
    const Slice middle = slice_at(halfway(first.x, last.x, x_scale_));
    bool is_straight = depth >= 2 && width < 0.01;
    for (std::size_t k = 0; k < first.heights.size(); ++k) {
      is_straight =
          is_straight && std::abs(middle.heights.at(k) - (first.heights[k] + last.heights.at(k)) / 2) < tolerance();
    }
    if (is_straight || (width < 1e-4 && depth >= 4)) return slices.push_back(last);
    subdivide(slices, middle, depth + 1);
    subdivide(slices, last, depth + 1);
  }

  // Drops the points that lie on the chord past them.
  std::vector<Point> without_straight_runs(const std::vector<Point>& points) const {
    std::vector<Point> kept{points.front()};
    for (std::size_t start = 0, next = 2; next < points.size(); ++next) {
      const Point& a = points[start];
      const Point& b = points[next];
      const auto is_on_chord = [&](const Point& p) {
        return std::abs((p.y - a.y) * (b.x - a.x) - (b.y - a.y) * (p.x - a.x)) <= tolerance() * (b.x - a.x);
      };
      if (std::all_of(&a + 1, &b, is_on_chord)) continue;
      start = next - 1;
      kept.push_back(points[start]);
    }
    kept.push_back(points.back());
    return kept;
  }

  static Style style_of(bool is_boundary, bool truth) {
    return !is_boundary ? Style::scaffold : truth ? Style::included : Style::excluded;
  }

  // A curve that goes on from another joins it, so that its dashes do too.
  void add_curve(std::vector<Point> points, bool is_boundary, bool truth) {
    if (!is_boundary && !shows_cells_) return;
    const Style style = style_of(is_boundary, truth);
    for (Figure::Curve& earlier : figure_.curves) {
      const Point& end = earlier.points.back();
      const bool meets =
          std::abs(end.x - points[0].x) < 1e-9 * figure_.window.x.span() && std::abs(end.y - points[0].y) < tolerance();
      if (earlier.style != style || !meets) continue;
      earlier.points.insert(earlier.points.end(), points.begin() + 1, points.end());
      return;
    }
    figure_.curves.push_back({std::move(points), style});
  }

  void add_dot(Point point, bool is_boundary, bool truth) {
    if (is_boundary || shows_cells_) figure_.dots.push_back({point, style_of(is_boundary, truth)});
  }

  const Columns& columns_;
  Figure& figure_;
  bool shows_cells_;
  Scale x_scale_, y_scale_;
  double bottom_, top_;  // a little beyond the window, where curves are cut off
  Rational left_, right_;
};

}  // namespace

std::vector<Figure> figures_of(const std::vector<Formula>& sets, const std::vector<Variable>& axes,
                               const FigureOptions& options) {
  std::vector<Columns> decompositions;
  Framing framing(options, axes);
  decompositions.reserve(sets.size());
  for (const Formula& set : sets) framing.add(set, decompositions.emplace_back(set, axes, options.shows_cells));
  const Figure::Window window = framing.window();
  std::vector<Figure> figures;
  for (const Columns& columns : decompositions) {
    Tracer tracer(columns, figures.emplace_back(Figure{axes.size() == 1, window}), options);
    for (std::size_t i = 0; i < columns.size(); ++i) i % 2 == 0 ? tracer.strip(i) : tracer.line(i);
  }
  return figures;
}

}  // namespace thom
