// Roots of terms, and derivatives.
#pragma once

#include <functional>
#include <map>

#include "lang/read/term_builder.hpp"

namespace thom {

// Every function throws Fault, at the place that the budget blames.
class Calculus {
 public:
  explicit Calculus(TermBuilder& builder) : builder_(builder) {}

  // Defined where the radicand is not negative, unless the root is to be the real one of an odd degree.
  enum class Branch { not_negative, real };
  Piecewise radical(const Piecewise& radicand, long degree, Branch branch = Branch::not_negative);
  // What the term is the square root of, if it is that and nothing else.
  const Piecewise* square_of(const Piecewise& term) const;

  // Gives a variable that stands for a term its derivative by any other.
  using Rule = std::function<Piecewise(Variable)>;
  void add_rule(Variable x, Rule rule) { rules_.emplace(x, std::move(rule)); }
  Piecewise derivative(const Piecewise& term, Variable x);
  // For a term in which no helper depends on x.
  Piecewise substituted(const Piecewise& term, Variable x, const Piecewise& value);

  // Whether the term changes with x, also through helpers and angles.
  bool depends_on(const Piecewise& term, Variable x);

 private:
  Piecewise derivative(const Polynomial& p, Variable x);
  Piecewise derivative_of_variable(Variable y, Variable x);

  TermBuilder& builder_;
  std::map<Variable, Rule> rules_;
  std::map<Variable, Piecewise> squares_;
  std::map<std::pair<Variable, Variable>, Piecewise> known_;
};

// The index-th distinct real root of a polynomial in one variable, as a formula in that variable; false if there is
// none.
Formula isolated_root(const Polynomial& p, long index, ExpansionBudget& budget);

}  // namespace thom
