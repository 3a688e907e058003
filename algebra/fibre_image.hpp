#pragma once

#include <span>

#include "algebra/univariate.hpp"

namespace thom {

// A positive multiple of p with values for all its variables, or for all but the main one, in their order.
// It is the inner loop of lifting over rational points, and builds no Polynomial.
Univariate fibre_image(const Polynomial& p, std::span<const Rational* const> values);

}  // namespace thom
