// The questions of an SMT-LIB session, put to the engines through the cache and under the limits.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "api/job.hpp"
#include "lang/read/term_builder.hpp"

namespace thom {

// Formulas come with their helpers free. Each function throws Error where a limit is reached.
class SmtChecker {
 public:
  enum class Verdict { sat, unsat, unknown };

  SmtChecker(Symbols& symbols, TermBuilder& builder, const Settings& settings)
      : symbols_(symbols), builder_(builder), settings_(settings), cache_(settings.database) {}

  // Writing a model down may cost more than finding it, so it is left until it is needed unless `keep_model` is set.
  // `unknown` means that the verdict depends on an unknown function under a quantifier, or on an unreadable part.
  Verdict check(const Formula& formula, std::string text, bool keep_model);

  // In the model of the last check, which was satisfiable. A formula has the value 1 or 0.
  AlgebraicNumber value_of(const Meaning& meaning);
  AlgebraicNumber value_of(Variable x);
  bool is_true(const Formula& formula) { return value_of(formula).value.lower() == 1; }

  // Whether the model has fixed this result of an uninterpreted function. Elsewhere each function is zero.
  bool is_in_model(const Meaning& value) const;

  struct Optimum {
    Finding::Bound::Kind kind;
    std::optional<AlgebraicNumber> bound;
    Formula is_optimal;  // true unless it is attained
  };
  // Of a satisfiable formula. Nothing where check() would be unsure.
  std::optional<Optimum> optimum(const Formula& formula, const Piecewise& term, bool is_maximum);

  // The positions of some candidates that cannot hold together with `fixed`, given that all of them cannot.
  std::vector<std::size_t> unsat_core(const Formula& fixed, const std::vector<Formula>& candidates);

  Formula eliminated(const Query& query);

  std::string statistics;  // of the last question, as --stats shows them

 private:
  using Values = std::map<Variable, AlgebraicNumber>;

  // Where no quantifier binds its arguments, an application takes a variable, and the condition that equal arguments
  // give equal values (Ackermann). Otherwise the formula is only bounded from both sides.
  struct Reading {
    Formula widest;  // unsatisfiable only if the formula is
    bool is_exact;
  };
  Reading reading_of(const Formula& formula);
  Formula has_same_arguments(const Helper& a, const Helper& b);
  std::optional<Formula> consistent(const std::vector<const Helper*>& applications);
  Formula with_zero_functions(const Formula& formula) const;

  enum class Purpose { verdict, model, value };
  std::optional<Values> solve(const Formula& formula, Purpose purpose);
  const Values& model();
  Formula at_model(const Formula& formula);

  Symbols& symbols_;
  TermBuilder& builder_;
  const Settings& settings_;
  Cache cache_;
  std::string text_;  // of the last check, for the cache
  Formula satisfied_;
  std::optional<Values> model_;
  std::optional<std::vector<const Helper*>> applications_;  // those with a value in the model; none if all are zero
};

}  // namespace thom
