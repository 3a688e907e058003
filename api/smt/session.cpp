#include "api/smt/session.hpp"

#include <algorithm>

#include "api/system/watch.hpp"
#include "lang/formula_walk.hpp"
#include "lang/read/fault.hpp"
#include "lang/text/escapes.hpp"
#include "lang/write/layout.hpp"

namespace thom {
namespace {

using Name = SmtTerms::Name;

// Rationals are written as decimals, so that a client takes them for Real in any logic.
std::string smtlib_number(const AlgebraicNumber& number) {
  if (const Rational* value = number.value.rational()) {
    const std::string numerator = abs(value->numerator()).to_string() + ".0";
    const std::string size =
        value->is_integer() ? numerator : "(/ " + numerator + " " + value->denominator().to_string() + ".0)";
    return value->sign() == Sign::negative ? "(- " + size + ")" : size;
  }
  std::string sum = "(+";
  for (const Term& term : number.code.polynomial.terms()) {
    const std::string coefficient = write(Rational(term.coefficient), Notation::smtlib);
    const long exponent = term.powers.empty() ? 0 : term.powers[0].exponent;
    const std::string power = exponent == 1 ? "x" : "(^ x " + std::to_string(exponent) + ")";
    if (exponent == 0 || term.coefficient.is_one()) {
      sum.append(" ").append(exponent == 0 ? coefficient : power);
    } else {
      sum.append(" (* ").append(coefficient).append(" ").append(power).append(")");
    }
  }
  return "(root-obj " + sum + ") " + std::to_string(number.index) + ")";
}

std::string list_of(const std::vector<std::string>& items, std::string_view separator = " ") {
  std::string text = "(";
  for (const std::string& item : items) (text += &item == items.data() ? "" : separator) += item;
  return text + ")";
}

std::string error_reply(std::string_view message) {
  std::string text = "(error \"";
  for (const char c : message.substr(0, message.find('\n'))) text.append(c == '"' ? 2 : 1, c);
  return text + "\")";
}

bool mentions_elimination(const Sexpr& tactic) {
  return tactic.text.starts_with("qe") || tactic.text.ends_with("simplify") ||
         std::ranges::any_of(tactic.items, mentions_elimination);
}

}  // namespace

SmtSession::SmtSession(Settings settings, Channels channels)
    : settings_(std::move(settings)), given_limits_(settings_.limits), channels_(std::move(channels)) {}

bool SmtSession::run(const Source& commands) {
  const Source plain = plain_smtlib(commands);
  source_ = &plain;
  std::string_view rest = plain.text;
  while (true) {
    std::optional<Sexpr> command;
    const std::string_view start = rest;
    try {
      read_under_limits(start, [&] { command = next_sexpr(rest); });
      if (!command) return true;
      stack_.builder.budget.renew(command->text.size());
      stack_.builder.budget.blame(command->text);
      const bool confirmed = option_is(":print-success", "true") && command->head() == "reset";
      const Reply text = execute(*command);
      if (text || confirmed || option_is(":print-success", "true")) reply(text.value_or("success"));
      if (command->head() == "exit") return false;
    } catch (const Fault& fault) {
      report(fault.in(plain));
      met_unsupported_ = met_unsupported_ || fault.is_unsupported;
      if (!command) skip_sexpr(rest = start);
      note_failure(command, start.substr(0, start.size() - rest.size()));
    } catch (const Error& error) {
      if (error.cause() == Error::Cause::interrupted || !command) throw;
      report(error);
    } catch (const std::length_error&) {
      report(current_error());
      met_unsupported_ = true;
      if (!command) skip_sexpr(rest = start);
      note_failure(command, start.substr(0, start.size() - rest.size()));
    }
  }
}

// The option :timeout is for the questions alone, as in z3.
void SmtSession::read_under_limits(std::string_view where, const std::function<void()>& read) const {
  try {
    const Watch watch(given_limits_);
    read();
  } catch (const Error& error) {
    if (!is_limit(error)) throw;
    throw unsupported(where, error.what());
  }
}

// Finds whether a command that was refused may have held an assertion or an objective.
void SmtSession::note_failure(const std::optional<Sexpr>& command, std::string_view text) {
  const std::string_view head = command ? command->head() : "";
  const bool asserts = command ? head == "assert" : text.find('(') != std::string_view::npos;
  const bool is_harmless = is_smtlib_command(head) || is_among(" simplify display help labels ", head);
  const bool is_misspelt = command && !command->items.empty() && !is_harmless;
  const bool is_lost =
      is_foreign_constraint(head) || (is_script ? asserts || is_misspelt : asserts && met_unsupported_);
  if (!is_lost) return;
  if (!incomplete_level_) incomplete_level_ = stack_.level();
  if (verdict_ == Verdict::sat) verdict_.reset();
}

void SmtSession::reply(const std::string& text) {
  (option_is(":regular-output-channel", "\"stderr\"") ? channels_.standard_error
                                                      : channels_.standard_output)(text + "\n");
}

// A client that sends diagnostics to stdout reads no other channel, and would take them for replies.
void SmtSession::diagnose(const std::string& lines) {
  if (!option_is(":diagnostic-output-channel", "\"stdout\"")) channels_.standard_error(lines);
}

void SmtSession::report(const InputError& error) {
  reply(error_reply(error.what()));
  diagnose(error.excerpt + "\n");
  failure = failure.value_or(Error::Cause::bad_input);
}

void SmtSession::report(const Error& error) {
  if (is_limit(error)) {
    reply("unknown");
    diagnose("; " + std::string(error.what()) + "\n");
    return;
  }
  reply(error_reply(error.what()));
  if (failure != Error::Cause::fault) failure = error.cause();
}

SmtSession::Reply SmtSession::execute(const Sexpr& command) {
  constexpr std::pair<std::string_view, Reply (SmtSession::*)(const Sexpr&)> handlers[] = {
      {"check-sat", &SmtSession::check_sat},
      {"check-sat-assuming", &SmtSession::check_sat},
      {"check-sat-using", &SmtSession::check_sat},
      {"get-model", &SmtSession::get_model},
      {"get-value", &SmtSession::get_value},
      {"get-assignment", &SmtSession::get_assignment},
      {"get-assertions", &SmtSession::get_assertions},
      {"get-unsat-core", &SmtSession::get_core},
      {"get-unsat-assumptions", &SmtSession::get_core},
      {"get-qe", &SmtSession::get_qe},
      {"apply", &SmtSession::apply},
      {"set-option", &SmtSession::set_option},
      {"get-option", &SmtSession::get_option},
      {"get-info", &SmtSession::get_info},
  };
  const std::string_view head = command.head();
  if (is_foreign_constraint(head)) {
    const bool is_objective = head == "minimize" || head == "maximize";
    throw Fault(command.text,
                quoted(head) + " is not supported" + (is_objective ? "; see `thom " + std::string(head) + "`" : ""));
  }
  if (!is_smtlib_command(head)) {
    throw Fault(command.text, "unknown command " + quoted(head.empty() ? command.text : head));
  }
  for (const auto& [name, handler] : handlers) {
    if (head == name) return (this->*handler)(command);
  }
  if (head == "set-logic" || head == "set-info" || head == "exit") return {};
  if (head == "eval") {
    require(Verdict::sat, command);
    if (command.items.size() < 2) command.expect_arguments(1, "(eval term)");
    return value_text(stack_.terms.evaluate(command.items[1]));
  }
  if (head == "echo") {
    command.expect_arguments(1, "(echo \"text\")");
    return to_string(command.items[1]);
  }
  return change_assertions(command);
}

SmtSession::Reply SmtSession::change_assertions(const Sexpr& command) {
  bool is_known = false;
  read_under_limits(command.text, [&] { is_known = stack_.execute(command); });
  const std::string_view head = command.head();
  if (!is_known) {
    met_unsupported_ = met_unsupported_ || head.starts_with("de");
    return "unsupported";
  }
  if (!head.starts_with("de")) verdict_.reset();  // a model outlives declarations and definitions
  if (head.starts_with("reset") || stack_.level() < incomplete_level_.value_or(0)) incomplete_level_.reset();
  if (head == "reset") {
    options_.clear();
    settings_.limits = given_limits_;
    met_unsupported_ = false;
  }
  return {};
}

void SmtSession::require(Verdict verdict, const Sexpr& command) const {
  if (verdict_ == verdict) return;
  const char* word = verdict == Verdict::sat ? "sat" : verdict == Verdict::unsat ? "unsat" : "unknown";
  throw Fault(command.text, "this needs a check-sat that gave " + std::string(word) + ", with the same assertions");
}

SmtSession::Reply SmtSession::check_sat(const Sexpr& command) {
  std::vector<Assumed> assumed;
  if (command.head() != "check-sat-using") {
    if (command.head() != "check-sat") command.expect_arguments(1, "(check-sat-assuming (term ...))");
    // z3 takes assumptions after check-sat itself.
    const auto terms =
        command.head() == "check-sat" ? std::span(command.items).subspan(1) : std::span(command.items[1].list());
    for (const Sexpr& term : terms) assumed.push_back({stack_.terms.formula(term), to_string(term)});
  }
  std::vector<Formula> parts{stack_.conjunction()};
  for (const Assumed& assumption : assumed) parts.push_back(assumption.formula);
  std::string text;
  for (const Assertion& assertion : stack_.assertions()) text.append("(assert ").append(assertion.text).append(")\n");
  text += command.text;
  assumed_ = std::move(assumed);
  has_assumptions_in_core_ = command.head() == "check-sat";
  verdict_ = Verdict::unknown;
  reason_unknown_ = "incomplete";
  try {
    verdict_ = checker_.check(Formula::all_of(std::move(parts)), std::move(text), expects_model_requests);
  } catch (const Error& error) {
    if (is_limit(error)) reason_unknown_ = error.cause() == Error::Cause::timeout ? "timeout" : "memout";
    throw;
  }
  if (channels_.shows_statistics) diagnose(checker_.statistics);
  if (verdict_ == Verdict::unknown) diagnose("; the verdict depends on a division by zero\n");
  if (verdict_ == Verdict::sat && incomplete_level_) {
    diagnose("; the assertions that were accepted are satisfiable\n");
    verdict_ = Verdict::unknown;
  }
  return verdict_ == Verdict::sat ? "sat" : verdict_ == Verdict::unsat ? "unsat" : "unknown";
}

std::string SmtSession::value_text(const Meaning& meaning) {
  if (const auto* formula = std::get_if<Formula>(&meaning)) return checker_.is_true(*formula) ? "true" : "false";
  return smtlib_number(checker_.value_of(meaning));
}

SmtSession::Reply SmtSession::get_model(const Sexpr& command) {
  require(Verdict::sat, command);
  std::string text = "(\n";
  for (const Variable x : stack_.declared_variables()) {
    stack_.builder.budget.renew(0);
    const bool is_real = symbols_.sort(x) == Sort::real;
    text += "  (define-fun " + write(x, symbols_, Notation::smtlib) + (is_real ? " () Real " : " () Bool ") +
            (is_real ? smtlib_number(checker_.value_of(x)) : value_text(boolean_atom(x))) + ")\n";
  }
  return text + ")";
}

SmtSession::Reply SmtSession::get_value(const Sexpr& command) {
  require(Verdict::sat, command);
  command.expect_arguments(1, "(get-value (term ...))");
  std::vector<std::string> pairs;
  for (const Sexpr& term : command.items[1].list()) {
    pairs.push_back(list_of({to_string(term), value_text(stack_.terms.evaluate(term))}));
  }
  return list_of(pairs);
}

SmtSession::Reply SmtSession::get_assignment(const Sexpr& command) {
  require(Verdict::sat, command);
  std::vector<std::string> pairs;
  for (const Name& name : stack_.terms.names()) {
    if (name.kind != Name::Kind::label || !std::holds_alternative<Formula>(stack_.terms.value_of(name))) continue;
    stack_.builder.budget.renew(0);
    pairs.push_back(
        list_of({spelling(from_smt_symbol(name.text), Notation::smtlib), value_text(stack_.terms.value_of(name))}));
  }
  return list_of(pairs);
}

SmtSession::Reply SmtSession::get_assertions(const Sexpr& /*command*/) {
  std::vector<std::string> terms;
  for (const Assertion& assertion : stack_.assertions()) {
    std::string_view text = assertion.text;
    terms.push_back(to_string(next_sexpr(text).value()));
  }
  return list_of(terms, "\n ");
}

// Of named assertions, or of assumptions. The others all count as given.
SmtSession::Reply SmtSession::get_core(const Sexpr& command) {
  require(Verdict::unsat, command);
  const bool of_assertions = command.head() == "get-unsat-core";
  std::vector<Formula> fixed;
  std::vector<Formula> candidates;
  std::vector<std::string> names;
  for (const Assertion& assertion : stack_.assertions()) {
    (of_assertions && assertion.name ? candidates : fixed).push_back(assertion.formula);
    if (of_assertions && assertion.name) names.push_back(*assertion.name);
  }
  for (const Assumed& assumption : assumed_) {
    const bool is_candidate = !of_assertions || has_assumptions_in_core_;
    (is_candidate ? candidates : fixed).push_back(assumption.formula);
    if (is_candidate) names.push_back(assumption.text);
  }
  std::vector<std::string> core;
  for (const std::size_t i : checker_.unsat_core(Formula::all_of(std::move(fixed)), candidates)) {
    core.push_back(names[i]);
  }
  return list_of(core);
}

SmtSession::Reply SmtSession::get_qe(const Sexpr& command) {
  command.expect_arguments(1, "(get-qe term)");
  const Sexpr& term = command.items[1];
  return write(checker_.eliminated(stack_.query(stack_.terms.formula(term), *source_, term.text)), symbols_,
               Notation::smtlib);
}

// In the form of z3's goals. Any tactic that eliminates or simplifies gives thom's one answer.
SmtSession::Reply SmtSession::apply(const Sexpr& command) {
  if (command.items.size() < 2) command.expect_arguments(1, "(apply qe)");
  if (!mentions_elimination(command.items[1])) {
    throw Fault(command.items[1].text, "the only tactics are qe and simplify");
  }
  if (incomplete_level_) throw Fault(command.text, "an assertion was refused, so the goal is incomplete");
  std::string text = "(goals\n(goal\n";
  for (const Formula& part :
       conjuncts_of(checker_.eliminated(stack_.query(stack_.conjunction(), *source_, command.text)))) {
    text += "  " + write(part, symbols_, Notation::smtlib) + "\n";
  }
  return text + "  :precision precise :depth 1)\n)";
}

}  // namespace thom
