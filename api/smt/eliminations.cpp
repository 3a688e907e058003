// The commands of an SMT-LIB session that answer with a term.
#include <algorithm>

#include "api/smt/session.hpp"
#include "lang/formula_walk.hpp"

namespace thom {
namespace {

bool mentions_elimination(const Sexpr& tactic) {
  return tactic.text.starts_with("qe") || tactic.text.ends_with("simplify") ||
         std::ranges::any_of(tactic.items, mentions_elimination);
}

bool has_attribute(const Sexpr& command, std::string_view keyword, std::string_view value) {
  return std::ranges::adjacent_find(command.items, [&](const Sexpr& a, const Sexpr& b) {
           return a.text == keyword && b.text == value;
         }) != command.items.end();
}

}  // namespace

std::string SmtSession::written(const Formula& formula) const {
  return write(formula, symbols_, Notation::smtlib, stack_.terms.spellings);
}

SmtSession::Reply SmtSession::get_qe(const Sexpr& command) {
  command.expect_arguments(1, "(get-qe term)");
  const Sexpr& term = command.items[1];
  return written(checker_.eliminated(stack_.query(stack_.terms.formula(term), *source_, term.text)));
}

// In the form of z3's goals. Any tactic that eliminates or simplifies gives thom's one answer.
SmtSession::Reply SmtSession::apply(const Sexpr& command) {
  if (command.items.size() < 2) command.expect_arguments(1, "(apply qe)");
  if (!mentions_elimination(command.items[1])) {
    throw Fault(command.items[1].text, "the only tactics are qe and simplify");
  }
  if (incomplete_level_) throw Fault(command.text, "an assertion was refused, so the goal is incomplete");
  const Formula answer = checker_.eliminated(stack_.query(stack_.conjunction(), *source_, command.text));
  std::string goal = "(goals\n(goal\n", script;
  for (const Variable x : free_variables(answer)) {
    script.append("(declare-fun ")
        .append(write(x, symbols_, Notation::smtlib))
        .append(" () ")
        .append(stack_.terms.sorts.name_of(symbols_.sort(x)))
        .append(")\n");
  }
  for (const Formula& part : conjuncts_of(answer)) {
    goal.append("  ").append(written(part)).append("\n");
    script.append("(assert ").append(write(part, symbols_, Notation::smtlib)).append(")\n");
  }
  goal += "  :precision precise :depth 1)\n)";
  if (!has_attribute(command, ":print_benchmark", "true")) return goal;
  return (has_attribute(command, ":print", "false") ? "" : goal + "\n") + script + "(check-sat)";
}

// A term that has no plainer form in thom's hands comes back as it is.
SmtSession::Reply SmtSession::simplify(const Sexpr& command) {
  if (command.items.size() < 2) command.expect_arguments(1, "(simplify term)");
  const Sexpr& term = command.items[1];
  const Meaning value = stack_.terms.evaluate(term);
  const Helpers& helpers = stack_.builder.helpers;
  if (const auto* formula = std::get_if<Formula>(&value);
      formula != nullptr && helpers.applications_in(*formula).empty()) {
    return written(checker_.eliminated(stack_.query(*formula, *source_, term.text)));
  }
  const auto* real = std::get_if<Piecewise>(&value);
  const auto is_unnamed = [&](Variable x) { return helpers.contains(x) || stack_.terms.spellings.contains(x); };
  if (real == nullptr || !real->is_polynomial() || std::ranges::any_of(real->variables(), is_unnamed))
    return to_string(term);
  if (const std::optional<Rational> number = real->constant())
    return number_text(root_number(offset(variable_at(0), *number), 1));
  return write(real->cases[0].numerator, real->cases[0].denominator.constant_term(), symbols_, Notation::smtlib);
}

// The strongest interpolant: all that the first formula says about the variables that it shares with the second.
SmtSession::Reply SmtSession::get_interpolant(const Sexpr& command) {
  command.expect_arguments(2, "(get-interpolant formula formula)");
  const Formula first = stack_.terms.formula(command.items[1]), second = stack_.terms.formula(command.items[2]);
  const Formula other = checker_.eliminated(stack_.query(second, *source_, command.items[2].text));
  const std::vector<Variable> shared = free_variables(stack_.builder.helpers.bind_all(second));
  Query query = stack_.query(first, *source_, command.items[1].text);
  std::vector<Variable> own;
  std::ranges::copy_if(query.free_variables, std::back_inserter(own),
                       [&](Variable x) { return !std::ranges::binary_search(shared, x); });
  std::erase_if(query.free_variables, [&](Variable x) { return !std::ranges::binary_search(shared, x); });
  query.formula = Formula::exists(own, query.formula);
  if (query.division) query.division->widest = Formula::exists(own, query.division->widest);
  const Formula interpolant = checker_.eliminated(query);
  const Formula overlap = interpolant && other;
  if (checker_.eliminated({Formula::exists(free_variables(overlap), overlap), {}, {}, std::string(command.text)})
          .is_true()) {
    throw Fault(command.text, "the two formulas have a common solution, and so no interpolant");
  }
  return written(interpolant);
}

}  // namespace thom
