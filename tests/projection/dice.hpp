// Seeded random polynomials for the tests of the algebra commands and their kernels.
#pragma once

#include <random>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  long between(long low, long high) { return low + static_cast<long>(engine_() % (high - low + 1)); }

  // Up to this many terms, in the variables below `degrees.size()`, with small coefficients.
  Polynomial polynomial(const std::vector<long>& degrees, long terms, long largest = 3) {
    Polynomial sum;
    for (long i = 0; i < terms; ++i) {
      Polynomial term = between(-largest, largest);
      for (std::size_t j = 0; j < degrees.size(); ++j) term *= Polynomial(variable_at(j), between(0, degrees[j]));
      sum += term;
    }
    return sum;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace thom
