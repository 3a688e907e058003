#pragma once

#include <span>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

// The maximal minors of the Jacobian matrix that are not zero, up to sign. They vanish together just where the
// gradients of the polynomials are dependent. There are at most 64 variables, and no more polynomials than variables.
std::vector<Polynomial> jacobian_minors(std::span<const Polynomial> polynomials, std::span<const Variable> variables);

}  // namespace thom
