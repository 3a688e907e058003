#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "lang/read/budget.hpp"
#include "lang/read/piecewise.hpp"
#include "lang/symbols.hpp"

namespace thom {

// Of which nothing is known but that equal arguments give equal values. Further ones are numbered after these.
enum class UnknownFunction : long { unreadable, quotient_by_zero };

struct Application {
  UnknownFunction function;
  std::vector<Piecewise> arguments;
};

// A variable that stands for a term: a square root, a term with many cases, or an application such as SMT-LIB's x/0.
struct Helper {
  Variable variable;
  Formula definition;  // one value satisfies it where the term is defined; true for an application
  std::optional<Application> application;
  std::vector<Variable> uses;  // the variables that its value depends on
  bool enclosed = false;       // one of those is bound by a quantifier
};

// The helpers of all terms read so far. They are free in a formula until one of these functions binds them.
class Helpers {
 public:
  Helpers(Symbols& symbols, ExpansionBudget& budget) : symbols_(symbols), budget_(budget) {}

  Variable define(const std::function<Formula(const Piecewise&)>& definition_of);
  bool contains(Variable x) const { return helpers_.contains(x); }

  UnknownFunction new_function() { return static_cast<UnknownFunction>(++last_function_); }
  // SMT-LIB leaves the even roots of negative numbers open.
  UnknownFunction root_of_negatives(long degree);
  Variable application(UnknownFunction function, const std::vector<Piecewise>& arguments);
  // For a part of the input that thom cannot read, and that may depend on these variables.
  Variable unreadable(std::vector<Variable> uses);
  const Application* application_of(Variable x) const;  // null for another variable

  // The applications that the formula needs, directly or through other helpers, oldest first.
  std::vector<const Helper*> applications_in(const Formula& formula) const;

  // Whether the value of the formula or term depends on a variable that passes the test, directly or through helpers.
  bool depends_on(const Meaning& meaning, const std::function<bool(Variable)>& test) const;

  // `exists helpers. definitions and formula`. Applications stay free.
  Formula bind_all(const Formula& formula) const;

  // The same without the applications, or without the enclosed ones: a bound from below (false) or above (true),
  // whatever values they have.
  enum class Which { all, enclosed };
  Formula without_applications(const Formula& formula, bool bound, Which which = Which::all) const;

  // Quantifies the body, and with it the helpers that depend on `bound`. For terms that are defined everywhere
  // either quantifier means the same, so taking the one at hand adds no alternation.
  Formula bind_with(Formula::Kind quantifier, std::vector<Variable> bound, const Formula& body);

 private:
  std::vector<const Helper*> support(const Formula& formula) const;

  Symbols& symbols_;
  ExpansionBudget& budget_;
  std::map<Variable, Helper> helpers_;
  std::map<UnknownFunction, std::unordered_map<std::vector<Meaning>, Variable, MeaningHash>> applications_;
  std::map<long, UnknownFunction> roots_of_negatives_;
  long last_function_ = static_cast<long>(UnknownFunction::quotient_by_zero);
};

}  // namespace thom
