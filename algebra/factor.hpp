#pragma once

#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct Factor {
  Polynomial base;  // normalised, not constant
  long multiplicity;
};

struct Factorisation {
  Integer constant;
  std::vector<Factor> factors;  // distinct, simplest first
};

// Into irreducible factors.
Factorisation factor(const Polynomial& p);

// Into square-free factors without common divisors.
Factorisation squarefree_factor(const Polynomial& p);

}  // namespace thom
