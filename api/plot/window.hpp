#pragma once

#include "api/plot/columns.hpp"
#include "api/plot/figure.hpp"

namespace thom {

// A window around the corners, ends and asymptotes of the set's boundary, where the options do not give one.
Figure::Window choose_window(const Columns& columns, bool is_line, const FigureOptions& options);

}  // namespace thom
