// A polynomial of degree at most 2 in some variables, as a symmetric matrix.
#pragma once

#include <span>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

using PolynomialMatrix = std::vector<std::vector<Polynomial>>;

// With zero for each of the variables.
Polynomial at_origin(Polynomial p, std::span<const Variable> variables);

// The matrix of 2 * p, as a form in the variables and, last, the number 1.
PolynomialMatrix matrix_of_quadratic(const Polynomial& p, std::span<const Variable> variables);

}  // namespace thom
