#pragma once

#include "algebra/univariate.hpp"

namespace thom {

// True only if p is irreducible over the rationals. The degree of a true factor is a sum of degrees of factors modulo
// every prime, and a few small primes usually leave no such sum (Musser 1978). That is about ten times faster than
// factoring, and most polynomials of a projection pass.
bool has_irreducible_degree_patterns(const Univariate& p);

}  // namespace thom
