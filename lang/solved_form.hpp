// A solution set with each unknown alone on one side of its comparisons: what `thom reduce` answers.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

// Either `(constant + factor * radicand^(1/degree)) / denominator`, or the index-th distinct real root of a polynomial.
// A cube root is the real one; other roots are taken of numbers that are not negative.
struct ExplicitTerm {
  // These cancel common factors, and take what they can out of the root of a number.
  static ExplicitTerm quotient(const Polynomial& numerator, const Polynomial& denominator);
  static ExplicitTerm radical(const Polynomial& constant, const Polynomial& factor, const ExplicitTerm& radicand,
                              long degree, const Polynomial& denominator);
  // The unknown of the polynomial is the variable that the term is compared with.
  static ExplicitTerm root(long index, const Polynomial& polynomial);

  bool is_root() const { return index > 0; }
  bool is_quotient() const { return !is_root() && !radicand; }
  bool is_rational() const { return is_quotient() && constant.is_constant() && denominator.is_constant(); }
  // Roughly the number of symbols that it takes to write.
  long size() const;
  // With a number for a variable, at which the term is defined.
  ExplicitTerm substituted(Variable x, const Rational& value) const;
  ExplicitTerm renamed(const std::function<Variable(Variable)>& renaming) const;
  friend bool operator==(const ExplicitTerm& a, const ExplicitTerm& b);

  Polynomial constant, factor, denominator = 1;
  long degree = 1;
  std::shared_ptr<const ExplicitTerm> radicand;
  Polynomial polynomial;
  long index = 0;  // from 1, rising
};

// As in the formula language, a comparison is false where its term is undefined.
struct SolvedForm {
  enum class Kind { condition, comparison, conjunction, disjunction };

  static SolvedForm where(Formula condition);
  static SolvedForm compared(Variable unknown, Relation relation, ExplicitTerm term);
  // These drop constants, and absorb operands of their own kind.
  static SolvedForm all_of(std::vector<SolvedForm> operands);
  static SolvedForm any_of(std::vector<SolvedForm> operands);

  bool is(bool truth) const { return kind == Kind::condition && condition == Formula::constant(truth); }
  long size() const;
  SolvedForm renamed(const std::function<Variable(Variable)>& renaming) const;
  // From left to right.
  void visit_comparisons(const std::function<void(const SolvedForm&)>& visit) const;

  Kind kind = Kind::condition;
  Formula condition;  // on the parameters alone
  Variable unknown{};
  Relation relation = Relation::equal;
  ExplicitTerm term;  // in the parameters and the earlier unknowns
  std::vector<SolvedForm> operands;
};

// The n with `value = n^degree * rest`, as far as a search among small primes finds. It is positive.
Integer perfect_power_part(const Integer& value, long degree);

}  // namespace thom
