#include "lang/smtlib/assertions.hpp"

#include <algorithm>

#include "lang/read/fault.hpp"

namespace thom {
namespace {

long level_count(const Sexpr& command) {
  if (command.items.size() == 1) return 1;
  command.expect_arguments(1, "(" + std::string(command.head()) + " numeral)");
  return command.items[1].count();
}

bool has_quantifier(const Sexpr& term) {
  return term.head() == "forall" || term.head() == "exists" || std::ranges::any_of(term.items, has_quantifier);
}

Sexpr term_of(const Assertion& assertion) {
  std::string_view text = assertion.text;
  return next_sexpr(text).value();
}

std::vector<Query> queries_of(const Source& source, AssertionStack& stack) {
  std::vector<Query> terms;
  std::string_view first_assertion;
  std::string_view rest = source.text;
  bool in_script = false;
  while (const auto command = next_sexpr(rest)) {
    const std::string_view head = command->head();
    if (head == "exit") break;
    if (!is_smtlib_command(head)) {
      if (in_script) throw Fault(command->text, "unknown command " + quoted(head.empty() ? command->text : head));
      terms.push_back(stack.query(stack.terms.formula_without_declarations(*command), source, command->text));
      continue;
    }
    in_script = true;
    if (head == "minimize" || head == "maximize")
      throw Fault(command->text, "an objective is for `thom smt`; see also `thom " + std::string(head) + "`");
    if (head.ends_with("-rec")) throw Fault(command->text, "recursive functions are not supported");
    if (head == "assert" && first_assertion.empty()) first_assertion = command->text;
    if (head == "get-qe" && command->items.size() > 1 && first_assertion.empty()) {
      terms.push_back(stack.query(stack.terms.formula(command->items[1]), source, command->items[1].text));
    } else if (head == "set-option" && to_string(*command) == "(set-option :global-declarations true)") {
      stack.global_declarations = true;
    } else {
      stack.execute(*command);
    }
  }
  if (first_assertion.empty()) return terms;
  Query query = stack.query(stack.conjunction(), source, first_assertion);
  query.text = source.text;
  return {std::move(query)};
}

}  // namespace

bool AssertionStack::execute(const Sexpr& command) {
  const std::size_t names = terms.names().size();
  try {
    if (dispatch(command)) return true;
    refuse_names(command);
    return false;
  } catch (...) {
    terms.forget_names_from(names);
    refuse_names(command);
    throw;
  }
}

void AssertionStack::refuse_names(const Sexpr& command) {
  const std::string_view head = command.head();
  const bool declares = (head.starts_with("declare-") || head.starts_with("define-")) && !head.ends_with("-sort");
  // Constructors, selectors and the like are all at the head of some list.
  const bool declares_many = declares && (head.find("datatype") != std::string_view::npos || head == "define-funs-rec");
  const auto refuse = [&](const Sexpr& name) {
    if (name.is_symbol()) terms.refuse(name.name());
  };
  if (declares && command.items.size() > 1) refuse(command.items[1]);
  if (!declares && head != "assert") return;
  std::vector<const Sexpr*> pending{head == "define-funs-rec" && command.items.size() > 1 ? &command.items[1]
                                                                                          : &command};
  while (!pending.empty()) {
    const std::vector<Sexpr>& items = pending.back()->items;
    pending.pop_back();
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (i == 0 ? declares_many : items[i - 1].text == ":named") refuse(items[i]);
      if (items[i].is_list()) pending.push_back(&items[i]);
    }
  }
}

bool AssertionStack::dispatch(const Sexpr& command) {
  const std::string_view head = command.head();
  const std::vector<Sexpr>& items = command.items;
  if (head == "assert") {
    command.expect_arguments(1, "(assert term)");
    add_assertion(items[1]);
  } else if (head == "declare-const") {
    command.expect_arguments(2, "(declare-const name sort)");
    terms.declare(items[1], {}, items[2]);
  } else if (head == "declare-fun") {
    command.expect_arguments(3, "(declare-fun name (sort ...) sort)");
    terms.declare(items[1], items[2].list(), items[3]);
  } else if (head == "declare-datatype" || head == "declare-datatypes") {
    declare_datatypes(command);
  } else if (head == "minimize" || head == "maximize") {
    if (items.size() < 2 || (items.size() > 2 && items[2].text != ":id"))
      command.expect_arguments(1, "(" + std::string(head) + " term)");
    objectives_.push_back({terms.real(items[1]), to_string(items[1]), head == "maximize"});
  } else if (head == "define-const") {
    command.expect_arguments(3, "(define-const name sort term)");
    terms.define(items[1], {}, items[2], items[3]);
  } else if (head == "define-fun") {
    command.expect_arguments(4, "(define-fun name ((name sort) ...) sort term)");
    terms.define(items[1], items[2].list(), items[3], items[4]);
  } else if (head == "define-sort") {
    command.expect_arguments(3, "(define-sort name (name ...) sort)");
    terms.define_sort(items[1], items[2].list(), items[3]);
  } else if (head == "push") {
    const long count = level_count(command);
    if (count > 0) levels_.push_back({level() + count, assertions_.size(), terms.names().size(), objectives_.size()});
  } else if (head == "pop") {
    pop(command, level_count(command));
  } else if (head == "reset" || head == "reset-assertions") {
    command.expect_arguments(0, "(" + std::string(head) + ")");
    if (head == "reset") global_declarations = false;
    levels_.clear();
    return_to({});
  } else {
    return declare_foreign(command);
  }
  return true;
}

// In the standard's form, and in z3's older one, where each body begins with the name of its sort.
void AssertionStack::declare_datatypes(const Sexpr& command) {
  command.expect_arguments(2, "(" + std::string(command.head()) + " names declarations)");
  const auto declare = [&](const Sexpr& name, const Sexpr& body) {
    const bool has_parameters = body.head() == "par" && body.items.size() == 3;
    terms.declare_datatype(name, (has_parameters ? body.items[2] : body).list(), has_parameters);
  };
  if (command.head() == "declare-datatype") return declare(command.items[1], command.items[2]);
  const std::vector<Sexpr>&heads = command.items[1].list(), &bodies = command.items[2].list();
  const bool is_standard = !heads.empty() && heads[0].is_list();
  if (is_standard && heads.size() != bodies.size()) throw Fault(command.text, "expected a declaration for each name");
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const std::vector<Sexpr>& named = (is_standard ? heads[i] : bodies[i]).list();
    if (named.empty()) throw Fault(command.text, "expected the name of a datatype");
    is_standard ? declare(named[0], bodies[i])
                : terms.declare_datatype(named[0], std::span(named).subspan(1), !heads.empty());
  }
}

bool AssertionStack::declare_foreign(const Sexpr& command) {
  const std::string_view head = command.head();
  if (head != "declare-sort" && head != "define-fun-rec" && head != "define-funs-rec") return false;
  if (command.items.size() < 2) throw Fault(command.text, "expected a name");
  if (head == "declare-sort")
    return terms.declare_sort(command.items[1], "uninterpreted sorts are not supported"), true;
  const std::string why = "recursive functions are not supported";
  if (head == "define-fun-rec") terms.add_foreign(command.items[1], why);
  for (const Sexpr& each : command.items[1].items) terms.add_foreign(each.items.empty() ? each : each.items[0], why);
  // Such a definition is an axiom too, and may have no model.
  assertions_.push_back({boolean_atom(builder.helpers.unreadable({}))});
  terms.first_set_aside = unsupported(command.text, why);
  return true;
}

void AssertionStack::add_assertion(const Sexpr& term) {
  Assertion assertion{is_lenient && has_quantifier(term) ? terms.lenient_formula(term) : terms.formula(term),
                      std::string(term.text)};
  // With global declarations, a constant could outlive the definition that went into its value.
  if (!global_declarations && !builder.helpers.applications_in(assertion.formula).empty() &&
      terms.take_as_definition(term))
    assertion.formula = {};
  assertion.visible_names = terms.names().size();
  if (term.head() == "!") {
    const auto named = std::ranges::find(term.items, ":named", &Sexpr::text);
    if (named != term.items.end()) assertion.name = std::next(named)->text;
  }
  assertions_.push_back(std::move(assertion));
}

void AssertionStack::pop(const Sexpr& command, long count) {
  const long target = level() - count;
  if (target < 0) {
    throw Fault(command.text, "cannot pop " + std::to_string(count) + " of " + std::to_string(level()) + " levels");
  }
  while (level() > target) {
    Level top = levels_.back();
    levels_.pop_back();
    return_to(top);
    top.height = target;
    if (level() < target) levels_.push_back(top);
  }
}

void AssertionStack::return_to(const Level& level) {
  assertions_.resize(level.assertions);
  objectives_.resize(level.objectives);
  if (!global_declarations) terms.forget_names_from(level.names);
}

Formula AssertionStack::conjunction() const {
  std::vector<Formula> parts;
  parts.reserve(assertions_.size());
  for (const Assertion& assertion : assertions_) parts.push_back(assertion.formula);
  return Formula::all_of(std::move(parts));
}

std::vector<Formula> AssertionStack::formulas_to_check(const Formula& beside) {
  const auto has_enclosed = [&](const Formula& formula) {
    return std::ranges::any_of(builder.helpers.applications_in(formula), &Helper::enclosed);
  };
  std::vector<Formula> formulas;
  std::vector<std::size_t> axioms;
  for (const Assertion& assertion : assertions_) {
    builder.budget.allow_at_least(assertion.text.size());
    Formula& formula = formulas.emplace_back(assertion.formula);
    try {
      if (has_enclosed(formula) || terms.has_outdated_applications(formula))
        formula = terms.skolemised(term_of(assertion), assertion.visible_names);
    } catch (const Fault&) {
      formula = formula && boolean_atom(builder.helpers.unreadable({}));  // the fault points into a text that is gone
    }
    if (has_enclosed(formula)) axioms.push_back(formulas.size() - 1);
  }
  terms.first_set_aside.reset();
  constexpr int rounds = 2;
  for (int round = 0; round < rounds && !axioms.empty(); ++round) {
    const Formula all = Formula::all_of(formulas) && beside;
    for (const std::size_t i : axioms) {
      builder.budget.allow_at_least(assertions_[i].text.size());
      formulas[i] = formulas[i] && terms.instances(term_of(assertions_[i]), assertions_[i].visible_names, all);
    }
  }
  return formulas;
}

std::vector<Variable> AssertionStack::declared_variables() const {
  std::vector<Variable> declared;
  for (const SmtTerms::Name& name : terms.names())
    declared.insert(declared.end(), name.variables.begin(), name.variables.end());
  return declared;
}

Query AssertionStack::query(const Formula& formula, const Source& source, std::string_view where) {
  builder.budget.blame(where);
  Query query{builder.helpers.without_applications(formula, false), {}, declared_variables(), std::string(where)};
  const std::vector<const Helper*> applications = builder.helpers.applications_in(formula);
  if (applications.empty()) return query;
  const auto is_quotient = [](const Helper* helper) {
    return helper->application->function == UnknownFunction::quotient_by_zero;
  };
  const Fault fault(
      where, std::ranges::all_of(applications, is_quotient)
                 ? "the answer depends on a division by zero, whose value SMT-LIB leaves open; add the condition that "
                   "each divisor is not zero"
                 : "the answer depends on an uninterpreted function, a root of a negative number, or another theory");
  query.division = OpenDivision{builder.helpers.without_applications(formula, true), fault.in(source)};
  return query;
}

bool is_smtlib_command(std::string_view name) {
  constexpr std::string_view prefixes[] = {"set-", "declare-", "define-", "get-", "check-sat"};
  constexpr std::string_view names[] = {"assert", "push",  "pop",  "reset",    "reset-assertions", "echo",
                                        "exit",   "apply", "eval", "simplify", "minimize",         "maximize"};
  return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); }) ||
         std::ranges::find(names, name) != std::end(names);
}

bool is_foreign_constraint(std::string_view name) {
  return name.starts_with("assert-") ||
         is_among(" minmax maxmin include block-model block-model-values constraint assume rule ", name);
}

std::vector<Query> read_smtlib(const Source& source, Symbols& symbols) {
  const Source plain = plain_smtlib(source);
  AssertionStack stack(symbols);
  stack.builder.budget.renew(plain.text.size());
  try {
    return queries_of(plain, stack);
  } catch (const Fault& fault) {
    throw fault.in(plain);
  }
}

}  // namespace thom
