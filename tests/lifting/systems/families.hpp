// Well-known systems of equations, in the variables from 0 on.
#pragma once

#include <cstdlib>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

inline std::vector<Variable> first_variables(std::size_t count) {
  std::vector<Variable> variables;
  while (variables.size() < count) variables.push_back(variable_at(variables.size()));
  return variables;
}

// It has n + 1 unknowns and 2^n solutions.
inline std::vector<Polynomial> katsura(long n) {
  const auto u = [&](long i) { return std::abs(i) > n ? Polynomial() : Polynomial(variable_at(std::abs(i))); };
  std::vector<Polynomial> equations{-1};
  for (long i = -n; i <= n; ++i) equations[0] += u(i);
  for (long m = 0; m < n; ++m) {
    equations.push_back(-u(m));
    for (long i = -n; i <= n; ++i) equations.back() += u(i) * u(m - i);
  }
  return equations;
}

inline std::vector<Polynomial> cyclic(long n) {
  std::vector<Polynomial> equations(n);
  for (long first = 0; first < n; ++first) {
    Polynomial product = 1;
    for (long i = 0; i < n; ++i) equations[i] += product *= Polynomial(variable_at((first + i) % n));
  }
  equations.back() -= n;
  return equations;
}

}  // namespace thom
