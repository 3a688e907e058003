#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "lang/read/budget.hpp"
#include "lang/read/piecewise.hpp"
#include "lang/symbols.hpp"

namespace thom {

// A variable that stands for a term: a square root, a term with many cases, or SMT-LIB's unspecified x/0.
struct Helper {
  Variable variable;
  Formula definition;                 // one value satisfies it where the term is defined; true for x/0
  std::optional<Piecewise> dividend;  // the x of x/0
  std::vector<Variable> uses;         // the variables that its value depends on
  bool enclosed = false;              // one of those is bound by a quantifier
};

// The helpers of all terms read so far. They are free in a formula until one of these functions binds them.
class Helpers {
 public:
  Helpers(Symbols& symbols, ExpansionBudget& budget) : symbols_(symbols), budget_(budget) {}

  Variable define(const std::function<Formula(const Piecewise&)>& definition_of);
  bool contains(Variable x) const { return helpers_.contains(x); }
  Variable quotient_by_zero(const Piecewise& dividend);

  // The quotients by zero that the formula needs, directly or through other helpers, oldest first.
  std::vector<const Helper*> quotients_in(const Formula& formula) const;

  // Whether the value of the formula or term depends on a variable that passes the test, directly or through helpers.
  bool depends_on(const Meaning& meaning, const std::function<bool(Variable)>& test) const;

  // `exists helpers. definitions and formula`. Quotients by zero stay free.
  Formula bind_all(const Formula& formula) const;

  // The same without the quotients: a bound from below (false) or above (true), whatever values they have.
  Formula with_unknown_quotients(const Formula& formula, bool bound) const;

  // Quantifies the body, and with it the helpers that depend on `bound`. For terms that are defined everywhere
  // either quantifier means the same, so taking the one at hand adds no alternation.
  Formula bind_with(Formula::Kind quantifier, std::vector<Variable> bound, const Formula& body);

 private:
  std::vector<const Helper*> support(const Formula& formula) const;

  Symbols& symbols_;
  ExpansionBudget& budget_;
  std::map<Variable, Helper> helpers_;
  std::unordered_map<Piecewise, Variable, MeaningHash> by_dividend_;
};

}  // namespace thom
