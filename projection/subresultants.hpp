#pragma once

#include <optional>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

// The determinant of the Sylvester matrix in x, with the rows of p on top.
Polynomial resultant(const Polynomial& p, const Polynomial& q, Variable x);

// (-1)^(n(n-1)/2) * resultant(p, p') / lc(p), for p of degree n >= 1 in x.
Polynomial discriminant(const Polynomial& p, Variable x);

// The subresultants S_0, ..., S_(m-1), where m is the lesser degree in x: determinant polynomials of the Sylvester
// submatrices with the rows of p on top. S_j has degree at most j, and S_0 is the resultant.
std::vector<Polynomial> subresultants(const Polynomial& p, const Polynomial& q, Variable x);

// S_j alone, where that is much cheaper than the whole chain.
std::optional<Polynomial> lone_subresultant(const Polynomial& p, const Polynomial& q, Variable x, long j);

// The coefficient of x^j in each S_j.
std::vector<Polynomial> principal_subresultant_coefficients(const Polynomial& p, const Polynomial& q, Variable x);

}  // namespace thom
