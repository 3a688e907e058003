// The shapes that show a set of the line or the plane. Which shapes there are is decided exactly, by a cylindrical
// decomposition; only their positions are rounded.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

struct Figure {
  // On a logarithmic axis, all coordinates here are logarithms.
  struct Point {
    double x, y;
  };
  struct Range {
    double low, high;
    double span() const { return high - low; }
  };
  struct Window {
    Range x, y;
  };
  enum class Style { included, excluded, scaffold };  // the last is for cells that are not on the boundary
  struct Curve {
    std::vector<Point> points;
    Style style;
  };
  struct Dot {
    Point point;
    Style style;
  };

  bool is_line;  // then all shapes lie on y = 0
  Window window;
  std::vector<std::vector<Point>> regions;
  std::vector<Curve> curves;
  std::vector<Dot> dots;
};

// Where along an axis a number is drawn.
struct Scale {
  bool is_logarithmic = false;

  double place_of(double value) const { return !is_logarithmic ? value : value > 0 ? std::log10(value) : -HUGE_VAL; }
  double value_at(double place) const { return is_logarithmic ? std::pow(10.0, place) : place; }
};

struct FigureOptions {
  std::optional<Figure::Range> x, y;  // by default chosen to frame the sets
  bool shows_cells = false;
  Scale x_scale, y_scale;
};

// A figure for each set, all in one window. The formulas have no quantifiers, and no variables but the one or two axes.
// Throws std::range_error if no window can be chosen.
std::vector<Figure> figures_of(const std::vector<Formula>& sets, const std::vector<Variable>& axes,
                               const FigureOptions& options);

}  // namespace thom
