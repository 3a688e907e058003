// Equations and disequations over the complex numbers.
#pragma once

#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct ComplexSystem {
  ComplexSystem with_zero(const Polynomial& p) const;
  ComplexSystem with_nonzero(const Polynomial& p) const;

  // p times a number, with its degrees lowered by the equations that have a constant leading coefficient.
  Polynomial reduced(const Polynomial& p) const;

  std::vector<Polynomial> zeros, nonzeros;
};

bool is_solvable(const ComplexSystem& system);

}  // namespace thom
