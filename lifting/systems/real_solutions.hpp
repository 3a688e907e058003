// The real solutions of any system of equations that has finitely many complex ones. Everything here is exact.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algebra/groebner/representation.hpp"
#include "lifting/sample_point.hpp"

namespace thom {

// Solutions are numbered by rising value of a linear form, which is the last variable if that tells the complex ones
// apart. Copies share what they learn, so they belong to one thread at a time.
class RealSolutions {
 public:
  explicit RealSolutions(UnivariateRepresentation representation);

  std::size_t size() const;
  std::size_t complex_count() const;  // of distinct solutions, with the real ones
  long multiplicity(std::size_t solution) const;

  // p has no variables but those of the system. A sign other than zero is usually cheap.
  Sign sign(std::size_t solution, const Polynomial& p) const;

  // A square-free polynomial in x whose roots are the values of x at the complex solutions. It is free of cost for the
  // last variable if that tells them apart, and otherwise takes a resultant.
  Polynomial eliminant(Variable x) const;
  // Its real roots, rising, and the one among them that belongs to a solution.
  const std::vector<Real>& eliminant_roots(Variable x) const;
  std::size_t root_index(std::size_t solution, Variable x) const;
  // That root, which may go into any sample point.
  Real coordinate(std::size_t solution, Variable x) const;
  SamplePoint point(std::size_t solution) const;

  // These need no eliminant. The first finds the value if it is a rational that is not very long, and the second gives
  // the nearest multiple of 1 / scale, or of two that are equally near the one further from zero.
  std::optional<Rational> short_rational(std::size_t solution, Variable x) const;
  Rational rounded(std::size_t solution, Variable x, const Integer& scale) const;

  // The solution's root of the representation, as a point whose one coordinate is variable_at(0).
  SamplePoint root(std::size_t solution) const;
  // The numerator and the denominator of x, with t for the root.
  std::pair<Polynomial, Polynomial> quotient(Variable x, Variable t) const;
  // The root's Thom code: the signs of the derivatives of the representation's polynomial.
  std::vector<Sign> thom_code(std::size_t solution) const;
  const UnivariateRepresentation& representation() const;

 private:
  class State;
  std::shared_ptr<State> state_;
};

// The equations have no other variables. There is no result if there may be infinitely many complex solutions, or if
// there are more than the tuning table allows.
std::optional<RealSolutions> solve_finite_system(std::span<const Polynomial> equations,
                                                 std::span<const Variable> variables);

}  // namespace thom
