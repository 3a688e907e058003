// The shapes that show a set of the line or the plane. Which shapes there are is decided exactly, by a cylindrical
// decomposition; only their positions are rounded.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

struct Figure {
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

struct FigureOptions {
  std::optional<Figure::Range> x, y;  // by default chosen to show where the set has corners, ends and turns
  bool shows_cells = false;
};

// The formula has no quantifiers, and no variables but the one or two axes.
Figure figure_of(const Formula& formula, const std::vector<Variable>& axes, const FigureOptions& options);

// A whole SVG document. `labels` has a name for each axis.
std::string svg_of(const Figure& figure, const std::vector<std::string>& labels, const std::string& title);

}  // namespace thom
