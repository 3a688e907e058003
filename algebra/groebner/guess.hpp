// Candidates for a univariate representation, from images modulo many primes. Nothing here is proved.
#pragma once

#include <variant>

#include "algebra/groebner/f4.hpp"
#include "algebra/groebner/primes.hpp"
#include "algebra/groebner/representation.hpp"

namespace thom::groebner {

// A quotient ring, and how to compute it modulo any prime: by a replay of its trace on the inputs.
struct Algebra {
  const Quotient& quotient;
  const CoefficientLists<Integer>& inputs;
  // If the distinct solutions have been counted, the trace has one more output: 1, and then the traces of the
  // multiplications by the monomials of the staircase. If not, all solutions are taken to be simple.
  std::optional<std::size_t> distinct_solutions;
};

struct Candidate {
  UnivariateRepresentation representation;  // without its variables, form and multiple roots
  Univariate multiplicity;                  // a numerator, where the solutions have been counted
};

enum class Obstacle { form_does_not_separate, multiple_solution, unlucky_trace };

// The quotient has the products by the unknowns that occur in the form. Only the first `coordinates` unknowns get
// numerators.
std::variant<Candidate, Obstacle> guess_representation(const Algebra& algebra, std::span<const long> form,
                                                       std::size_t coordinates, PrimeSupply& primes);

}  // namespace thom::groebner
