// Chooses a window that frames some sets: around the corners, ends, turns and asymptotes of their boundaries.
#pragma once

#include "api/plot/columns.hpp"
#include "api/plot/figure.hpp"

namespace thom {

class Framing {
 public:
  Framing(const FigureOptions& options, std::vector<Variable> axes) : options_(options), axes_(std::move(axes)) {}

  // The columns are those of the set, and must outlive this.
  void add(const Formula& set, const Columns& columns);
  // It has the ranges that the options give.
  Figure::Window window() const;

 private:
  // What the sets do along one axis.
  struct Extent {
    std::vector<double> landmarks;
    std::vector<double> samples;              // of the boundaries, in case there are no landmarks
    bool goes_down = false, goes_up = false;  // without end

    void add(const Columns& columns, Scale scale);
    Figure::Range hull() const;
    Figure::Range range(double unit, double stretch) const;
  };

  double balance(const Figure::Window& window) const;

  FigureOptions options_;
  std::vector<Variable> axes_;
  std::vector<const Columns*> sets_;
  Extent x_, y_;
};

}  // namespace thom
