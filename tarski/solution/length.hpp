// What makes one answer easier to read than another.
#pragma once

#include "lang/formula.hpp"

namespace thom {

// Grows with the degree, the number of terms and the size of the coefficients.
double weight_of(const Polynomial& p);

// By the number of atoms and the weights of their polynomials.
bool is_shorter(const Formula& a, const Formula& b);

}  // namespace thom
