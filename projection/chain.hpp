// The two ways to a subresultant chain, between which subresultants.cpp chooses. Both need deg p >= deg q >= 1.
#pragma once

#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

using Coefficients = std::vector<Polynomial>;  // rising, the last not zero
using Chain = std::vector<Coefficients>;       // S_0, ..., S_(deg q - 1)

inline Coefficients trimmed(Coefficients p) {
  while (!p.empty() && p.back().is_zero()) p.pop_back();
  return p;
}

// Quadratically many products and exact divisions.
Chain chain_by_remainders(const Coefficients& p, const Coefficients& q);

// Exponentially many products in deg p, but each has one small factor, and nothing is divided.
Chain chain_by_minors(const Coefficients& p, const Coefficients& q);

}  // namespace thom
