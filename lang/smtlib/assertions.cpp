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

void refuse_foreign(const Sexpr& command) {
  constexpr std::pair<std::string_view, std::string_view> foreign[] = {
      {"declare-sort", "uninterpreted sorts"},    {"declare-datatype", "datatypes"},
      {"declare-datatypes", "datatypes"},         {"define-fun-rec", "recursive functions"},
      {"define-funs-rec", "recursive functions"},
  };
  for (const auto& [name, subject] : foreign) {
    if (command.head() == name) throw unsupported(command.text, std::string(subject) + " are not supported");
  }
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
    terms.declare(items[1], items[2]);
  } else if (head == "declare-fun") {
    command.expect_arguments(3, "(declare-fun name () sort)");
    if (!items[2].list().empty()) throw unsupported(items[2].text, "uninterpreted functions are not supported");
    terms.declare(items[1], items[3]);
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
    if (count > 0) levels_.push_back({level() + count, assertions_.size(), terms.names().size()});
  } else if (head == "pop") {
    pop(command, level_count(command));
  } else if (head == "reset" || head == "reset-assertions") {
    command.expect_arguments(0, "(" + std::string(head) + ")");
    if (head == "reset") global_declarations = false;
    levels_.clear();
    return_to({});
  } else {
    refuse_foreign(command);
    return false;
  }
  return true;
}

void AssertionStack::add_assertion(const Sexpr& term) {
  Assertion assertion{terms.formula(term), std::string(term.text)};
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
  if (!global_declarations) terms.forget_names_from(level.names);
}

Formula AssertionStack::conjunction() const {
  std::vector<Formula> parts;
  parts.reserve(assertions_.size());
  for (const Assertion& assertion : assertions_) parts.push_back(assertion.formula);
  return Formula::all_of(std::move(parts));
}

std::vector<Variable> AssertionStack::declared_variables() const {
  std::vector<Variable> declared;
  for (const SmtTerms::Name& name : terms.names()) {
    if (name.kind == SmtTerms::Name::Kind::variable) declared.push_back(name.variable);
  }
  return declared;
}

Query AssertionStack::query(const Formula& formula, const Source& source, std::string_view where) {
  builder.budget.blame(where);
  Query query{builder.helpers.with_unknown_quotients(formula, false), {}, declared_variables(), std::string(where)};
  if (builder.helpers.quotients_in(formula).empty()) return query;
  const Fault fault(where,
                    "the answer depends on a division by zero, whose value SMT-LIB leaves open; "
                    "add the condition that each divisor is not zero");
  query.division = OpenDivision{builder.helpers.with_unknown_quotients(formula, true), fault.in(source)};
  return query;
}

bool is_smtlib_command(std::string_view name) {
  constexpr std::string_view prefixes[] = {"set-", "declare-", "define-", "get-", "check-sat"};
  constexpr std::string_view names[] = {"assert", "push", "pop",   "reset", "reset-assertions",
                                        "echo",   "exit", "apply", "eval"};
  return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); }) ||
         std::ranges::find(names, name) != std::end(names);
}

bool is_foreign_constraint(std::string_view name) {
  return name.starts_with("assert-") ||
         is_among(" minimize maximize minmax maxmin include block-model block-model-values constraint assume rule ",
                  name);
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
