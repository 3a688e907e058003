// The numbers along an axis.
#pragma once

#include <string>
#include <vector>

#include "api/plot/figure.hpp"

namespace thom {

struct Tick {
  double place;
  std::string text;  // empty for a line of the grid alone
};

// Round numbers, as many as fit side by side along an axis of this many pixels.
std::vector<Tick> ticks_for(Figure::Range range, Scale scale, double length, bool is_horizontal);

// At least the width in pixels, in the usual sans-serif fonts.
double text_width(std::string_view text, double font_size = 12);

}  // namespace thom
