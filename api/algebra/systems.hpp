#pragma once

#include "api/algebra/input.hpp"

namespace thom {

// `thom roots` for a system that is not triangular. There is no report if it has infinitely many real solutions.
std::optional<Report> report_general_system(PolynomialInput& input);

}  // namespace thom
