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
  // `unknown` means that the verdict depends on a division by zero under a quantifier.
  Verdict check(const Formula& formula, std::string text, bool keep_model);

  // In the model of the last check, which was satisfiable. A formula has the value 1 or 0.
  AlgebraicNumber value_of(const Meaning& meaning);
  AlgebraicNumber value_of(Variable x);
  bool is_true(const Formula& formula) { return value_of(formula).value.lower() == 1; }

  // The positions of some candidates that cannot hold together with `fixed`, given that all of them cannot.
  std::vector<std::size_t> unsat_core(const Formula& fixed, const std::vector<Formula>& candidates);

  Formula eliminated(const Query& query);

  std::string statistics;  // of the last question, as --stats shows them

 private:
  using Values = std::map<Variable, AlgebraicNumber>;

  // x/0 is a function of x. Where no quantifier binds x, that takes a variable for each quotient and the condition that
  // equal dividends have equal quotients (Ackermann). Otherwise the formula is only bounded from both sides.
  struct Reading {
    Formula widest;  // unsatisfiable only if the formula is
    bool is_exact;
  };
  Reading reading_of(const Formula& formula);
  Formula consistent_quotients(const std::vector<const Helper*>& quotients);
  Formula with_zero_quotients(const Formula& formula) const;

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
  std::optional<std::vector<const Helper*>> quotients_;  // those with a value in the model; none if all are zero
};

}  // namespace thom
