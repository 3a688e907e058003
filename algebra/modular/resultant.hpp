// Resultants and subresultants by evaluation and interpolation modulo primes (Collins, "The calculation of
// multivariate polynomial resultants", 1971). Proven bounds give the numbers of points and primes, so the result is
// certain.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "algebra/modular/grid.hpp"
#include "algebra/polynomial.hpp"
#include "runtime/effort.hpp"

namespace thom {

// A plan, which tells its cost before it runs. The degrees in x are at least 1, and 2 for a discriminant.
class ModularResultant {
 public:
  static constexpr std::size_t most_parameters = 6;

  // Both give nothing where there are too many other variables.
  // For the subresultant of this index, which is below both degrees.
  static std::optional<ModularResultant> of(const Polynomial& p, const Polynomial& q, Variable x, long index = 0);
  // For resultant(p, p') / lc(p).
  static std::optional<ModularResultant> with_derivative(const Polynomial& p, Variable x);

  std::size_t parameter_count() const { return parameters_.size(); }
  // Whether the inputs have so many of the terms that their degrees allow that few of the points are wasted.
  bool is_dense() const;
  // The estimated work: infinite if it is far above `limit`, or the points would not fit into memory.
  double work(double limit) const;
  Polynomial run() const;

 private:
  // A term of the coefficient `slot`: those of p come first, rising, and then those of q.
  struct InputTerm {
    const Integer* coefficient;
    long slot;
    std::array<long, most_parameters> exponents;  // by axis, in units of its stride
  };
  class Evaluator;
  class Images;

  ModularResultant(Polynomial p, std::optional<Polynomial> q, Variable x, long index, std::vector<Variable> parameters);
  static std::optional<ModularResultant> plan(const Polynomial& p, const std::optional<Polynomial>& q, Variable x,
                                              long index);
  void read_terms(const Polynomial& p, long first_slot);
  std::vector<long> coefficient_degrees(std::size_t axes, long direction) const;
  long degree_bound(std::size_t axes, long direction) const;
  void bound_degrees();
  void fix_axis(std::size_t axis);
  void bound_coefficients();
  Work work_per_point() const;
  Polynomial assembled(const Grid& grid, std::span<Integer> coefficients) const;

  Polynomial p_;
  std::optional<Polynomial> q_;  // the derivative if absent
  Variable x_;
  long p_degree_, q_degree_, index_;
  std::vector<Variable> parameters_;  // rising
  std::vector<std::size_t> places_;   // by axis: its place among the parameters
  std::vector<InputTerm> terms_;
  std::vector<long> strides_;  // by axis: what divides all its exponents
  std::vector<long> orders_;   // by axis: an exponent that all terms of the result reach
  DegreeBounds bounds_;        // on the exponents beyond the orders
  bool vanishes_ = false;
  // A homogeneous result is computed with 1 for the first axis; `total_degree_` then gives its exponents.
  bool is_first_axis_fixed_ = false;
  long total_degree_ = 0;
  std::size_t prime_count_ = 0;
};

}  // namespace thom
