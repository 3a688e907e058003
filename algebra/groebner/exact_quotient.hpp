// The quotient ring over the rationals, for systems with multiple solutions, which the other proofs cannot count.
#pragma once

#include "algebra/groebner/guess.hpp"

namespace thom::groebner {

class ExactQuotient {
 public:
  // `basis` has recorded all rows. There is none if its prime was unlucky.
  static std::optional<ExactQuotient> of(const System& system, F4& basis, std::span<const Monomial> staircase);

  Algebra algebra() const { return {quotient_, rows_, distinct_solutions_}; }

 private:
  // A linear functional, by its values on the staircase.
  struct Functional {
    std::vector<Integer> numerators;
    Integer denominator = 1;
  };

  ExactQuotient(Quotient quotient, CoefficientLists<Integer> normal_forms);
  Functional times_unknown(const Functional& functional, std::size_t unknown) const;

  Quotient quotient_;
  CoefficientLists<Integer> rows_;  // the normal forms, and then the traces
  std::size_t distinct_solutions_ = 0;
};

}  // namespace thom::groebner
