// The complex solutions of a system of equations, as rational functions of the roots of one polynomial (Rouillier,
// "Solving zero-dimensional systems through the rational univariate representation", 1999).
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/univariate.hpp"

namespace thom {

// At the solution that belongs to the root t of `minimal`, variable i is numerators[i](t) / denominator(t).
struct UnivariateRepresentation {
  struct MultipleRoots {
    Univariate factor;  // of `minimal`
    long multiplicity;  // above 1
  };

  // denominator^degree * p at the solutions, where p has no other variables. Zero has no coefficients.
  Univariate substituted_into(const Polynomial& p) const;
  // The factor of `minimal` whose solutions are zeros of p.
  Univariate common_zeros(const Polynomial& p) const;

  std::vector<Variable> variables;
  std::vector<long> form;  // t is the sum of form[i] * variable i
  Univariate minimal{1};   // primitive and square-free, with a root for each solution
  Univariate denominator;  // a positive multiple of its derivative
  std::vector<Univariate> numerators;
  std::vector<MultipleRoots> multiple_roots;
};

// Proved over the rationals. There is none if the system may have infinitely many solutions, or has more than the
// tuning table allows. The form is the last variable if that is seen to tell the solutions apart.
std::optional<UnivariateRepresentation> represent_solutions(std::span<const Polynomial> equations,
                                                            std::span<const Variable> variables);

}  // namespace thom
