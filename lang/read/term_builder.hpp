#pragma once

#include <functional>
#include <vector>

#include "lang/read/helpers.hpp"

namespace thom {

// Operations on terms. Cases multiply, so a term with many is replaced by a helper: formulas stay linear in the text.
class TermBuilder {
 public:
  explicit TermBuilder(Symbols& symbols) : helpers(symbols, budget) {}

  Piecewise sum(std::vector<Piecewise> terms);
  Piecewise negated(Piecewise term);
  Piecewise product(const Piecewise& a, const Piecewise& b);
  Piecewise power(Piecewise base, const Integer& exponent);  // not negative
  // Undefined where the divisor is zero.
  Piecewise quotient(const Piecewise& dividend, const Piecewise& divisor);
  // SMT-LIB's: where the divisor is zero, an unspecified function of the dividend.
  Piecewise total_quotient(const Piecewise& dividend, const Piecewise& divisor);
  Piecewise square_root(const Piecewise& radicand);
  // SMT-LIB's, as z3 has it: the real root, and for an even degree an unspecified function where there is none.
  Piecewise total_root(const Piecewise& radicand, long degree);
  Piecewise choice(const Formula& condition, const Piecewise& then, const Piecewise& otherwise);
  Piecewise absolute(const Piecewise& term);
  // The term that is `less` or `greater` than all others.
  Piecewise extreme(const std::vector<Piecewise>& terms, Relation side);

  // False where a term is undefined. Helpers are left free.
  Formula compare(const Piecewise& a, Relation relation, const Piecewise& b);
  Formula compare_with_zero(const Piecewise& term, Relation relation);

  ExpansionBudget budget;
  Helpers helpers;

 private:
  using Case = Piecewise::Case;

  Case fraction_sum(const Case& a, const Case& b);
  Formula sign_condition(const Case& fraction, Relation relation);
  Piecewise polynomial_sum(const std::vector<Piecewise>& terms);
  Piecewise combine(Piecewise a, Piecewise b, const std::function<Case(const Case&, const Case&)>& operation);
  Piecewise named(const Piecewise& term);
  Piecewise tamed(Piecewise term);
};

}  // namespace thom
