// A Gröbner basis modulo one prime (Faugère, "A new efficient algorithm for computing Gröbner bases (F4)", 1999), with
// the traces that repeat parts of it for other primes.
#pragma once

#include <optional>

#include "algebra/groebner/matrix.hpp"
#include "algebra/groebner/system.hpp"

namespace thom::groebner {

// The ring of polynomials modulo the ideal. Its basis is the staircase: the monomials that no leading monomial divides.
struct Quotient {
  // A place below the dimension is that of a monomial in the staircase. Place dimension + i is a monomial that leads
  // output i of the trace, and so equals minus the rest of that output.
  using Place = std::uint32_t;

  std::size_t dimension;
  std::vector<Place> unknowns;
  std::vector<std::vector<Place>> products;  // by unknown and monomial of the staircase; empty if not asked for
  std::vector<std::vector<Place>> tails;     // by output: the places of its later terms, falling
  Trace trace;
};

class F4 {
 public:
  enum class Record { useful_rows, all_rows };

  // The prime divides no leading coefficient. A trace of all rows that holds over some field gives a Gröbner basis
  // there.
  F4(const System& system, const PrimeField& field, Record record);

  // Rising; none if it is infinite or has more than `most` monomials.
  std::optional<std::vector<Monomial>> staircase(std::size_t most);
  // Its outputs have the leading monomials that bound the staircase.
  Trace trace_of_basis() const;
  // With the products by the unknowns from this one on.
  Quotient quotient(std::span<const Monomial> staircase, std::size_t first_multiplier);

 private:
  bool is_reducible(Monomial monomial) const;

  Workspace space_;
  CriticalPairs pairs_;
};

}  // namespace thom::groebner
