#pragma once

#include <vector>

#include "algebra/univariate.hpp"

namespace thom {

struct ComplexRational {
  Rational real, imaginary;
};

// All roots of a square-free polynomial, each to about this many significant bits. A real root has no imaginary part.
std::vector<ComplexRational> approximate_complex_roots(const Univariate& p, long bits);

}  // namespace thom
