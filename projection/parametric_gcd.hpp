#pragma once

#include <vector>

#include "projection/complex_system.hpp"

namespace thom {

struct GcdCase {
  ComplexSystem condition;  // beyond the assumption
  Polynomial gcd;           // up to a factor that is not zero
};

// The greatest common divisor in x, for disjoint cases that cover all complex values of the other variables at which
// the assumption holds.
std::vector<GcdCase> parametric_gcd(const Polynomial& p, const Polynomial& q, Variable x,
                                    const ComplexSystem& assumption = {});

}  // namespace thom
