// Lays figures out on a page: with axes, a grid, colours and a legend, and with room for every label.
#pragma once

#include "api/plot/drawing.hpp"

namespace thom {

struct Chart {
  std::vector<Figure> figures;      // in one window
  std::vector<std::string> legend;  // a line for each figure, or none
  std::vector<std::string> axes;    // their names
  std::string title;
  Scale x_scale, y_scale;
  // The sets share no point, and come in a rising order. Each boundary is then drawn once, by the set that has it.
  bool is_partition = false;
};

Drawing drawing_of(const Chart& chart);

}  // namespace thom
