#pragma once

#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct WeightedSquare {
  Rational weight;  // positive
  Polynomial base;
};

// Writes a polynomial in x alone that is never negative as a sum of weight * base^2.
std::vector<WeightedSquare> sum_of_squares(const Polynomial& p, Variable x);

// For a polynomial in x alone that is not zero.
bool is_positive_everywhere(const Polynomial& p, Variable x);

}  // namespace thom
