#pragma once

#include <string>
#include <vector>

#include "lang/query.hpp"
#include "lang/smtlib/terms.hpp"

namespace thom {

struct Assertion {
  Formula formula;  // its helpers are free
  std::string text;
  std::optional<std::string> name;
  std::size_t visible_names = 0;
};

struct SmtObjective {
  Piecewise term;
  std::string text;
  bool is_maximum;
};

// SMT-LIB's assertion stack, and the commands that change it.
class AssertionStack {
 public:
  explicit AssertionStack(Symbols& symbols) : builder(symbols), terms(symbols, builder) {}

  // Carries out a declaration, a definition, assert, minimize, maximize, push, pop, reset or reset-assertions, and says
  // whether it was one of those. A command that throws changes nothing, except that the names which it was to declare
  // are taken.
  bool execute(const Sexpr& command);

  const std::vector<Assertion>& assertions() const { return assertions_; }
  const std::vector<SmtObjective>& objectives() const { return objectives_; }
  Formula conjunction() const;
  // For each assertion a formula that is as satisfiable, and in which uninterpreted functions are as plain as they can
  // be made. Axioms come with their instances, also for the applications in `beside`.
  std::vector<Formula> formulas_to_check(const Formula& beside);
  std::vector<Variable> declared_variables() const;
  long level() const { return levels_.empty() ? 0 : levels_.back().height; }

  // For elimination. Faults and errors are blamed on `where`, which is part of the source.
  Query query(const Formula& formula, const Source& source, std::string_view where);

  TermBuilder builder;
  SmtTerms terms;
  bool is_lenient = false;  // whether the parts of a quantified assertion that need another theory are set aside
  bool global_declarations = false;  // whether names outlive their level

 private:
  struct Level {
    long height;  // one entry stands for all the levels of a push
    std::size_t assertions;
    std::size_t names;
    std::size_t objectives;
  };

  bool dispatch(const Sexpr& command);
  bool declare_foreign(const Sexpr& command);
  void declare_datatypes(const Sexpr& command);
  void refuse_names(const Sexpr& command);
  void add_assertion(const Sexpr& term);
  void pop(const Sexpr& command, long count);
  void return_to(const Level& level);

  std::vector<Assertion> assertions_;
  std::vector<SmtObjective> objectives_;
  std::vector<Level> levels_;
};

// Whether SMT-LIB has a command of that name; get-qe, apply and a few other extensions count.
bool is_smtlib_command(std::string_view name);

// Whether this is a command of other solvers that narrows which models will do: a soft constraint, for instance.
bool is_foreign_constraint(std::string_view name);

// The conjunction of a script's assertions at its end; failing any, its get-qe terms. Or terms without a script.
std::vector<Query> read_smtlib(const Source& source, Symbols& symbols);

}  // namespace thom
