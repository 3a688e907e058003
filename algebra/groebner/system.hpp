#pragma once

#include <span>

#include "algebra/groebner/monomials.hpp"
#include "algebra/groebner/trace.hpp"
#include "algebra/polynomial.hpp"

namespace thom::groebner {

// Equations in numbered unknowns, with their terms in falling order. None is zero.
struct System {
  // Unknown i is variables[i]. The equations have no other variables.
  System(std::span<const Polynomial> equations, std::span<const Variable> variables);

  // With one more unknown, the last, which equals this linear form in the others.
  System with_unknown_for(std::span<const long> form) const;

  std::size_t size() const { return supports.size(); }
  std::size_t unknowns() const { return monomials.unknowns(); }
  Exponent degree(std::size_t equation) const { return monomials.degree(supports[equation].front()); }

  Monomials monomials;
  std::vector<std::vector<Monomial>> supports;
  CoefficientLists<Integer> coefficients;

 private:
  explicit System(std::size_t unknowns) : monomials(unknowns) {}
  void add(std::vector<std::pair<Monomial, Integer>> terms);
};

}  // namespace thom::groebner
