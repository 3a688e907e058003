#pragma once

#include "algebra/ball.hpp"
#include "lifting/isolation/integer_roots.hpp"

namespace thom {

// Open intervals, rising, that each hold one simple root of every polynomial within p, and together hold all
// real roots. Nothing if the balls are too wide, as they always are for a multiple root or a root at zero.
std::optional<std::vector<Isolation>> isolate_real_roots(const BallPolynomial& p, Precision precision);

}  // namespace thom
