#include "api/smt/session.hpp"

#include <algorithm>
#include <cmath>

#include "api/system/watch.hpp"
#include "lang/read/fault.hpp"

namespace thom {
namespace {

std::string error_reply(std::string_view message) {
  std::string text = "(error \"";
  for (const char c : message.substr(0, message.find('\n'))) text.append(c == '"' ? 2 : 1, c);
  return text + "\")";
}

}  // namespace

std::string SmtSession::list_of(const std::vector<std::string>& items, std::string_view separator) {
  return "(" + joined(items, separator) + ")";
}

SmtSession::SmtSession(Settings settings, Channels channels)
    : settings_(std::move(settings)), given_limits_(settings_.limits), channels_(std::move(channels)) {
  stack_.is_lenient = true;
}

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
      stack_.terms.first_set_aside.reset();
      if (!keep_to_total_time()) return false;
      const Reply text = execute(*command);
      if (const std::optional<Fault>& aside = stack_.terms.first_set_aside)
        diagnose("; set aside: " + std::string(aside->in(plain).what()) + "\n");
      if (text || confirmed || option_is(":print-success", "true")) reply(text.value_or("success"));
      if (command->head() == "exit") return false;
    } catch (const Fault& fault) {
      report(fault.in(plain));
      met_unsupported_ = met_unsupported_ || fault.is_unsupported;
      if (!command) skip_sexpr(rest = start);
      note_failure(command, start.substr(0, start.size() - rest.size()));
    } catch (const Error& error) {
      if (error.cause() == Error::Cause::interrupted || !command) throw;
      if (!keep_to_total_time()) return false;
      report(error);
    } catch (const std::length_error&) {
      report(current_error());
      met_unsupported_ = true;
      if (!command) skip_sexpr(rest = start);
      note_failure(command, start.substr(0, start.size() - rest.size()));
    }
  }
}

// Sets the limit for the next command, or else says that the time is over.
bool SmtSession::keep_to_total_time() {
  const auto timeout = options_.find(":timeout");
  const double own = timeout == options_.end() ? 0 : numeral_value(timeout->second).to_double() / 1000;
  const double left = total_seconds > 0 ? total_seconds - stopwatch_.seconds() : HUGE_VAL;
  const double least = std::min(
      {own > 0 && own < 1e6 ? own : HUGE_VAL, given_limits_.seconds > 0 ? given_limits_.seconds : HUGE_VAL, left});
  settings_.limits.seconds = least == HUGE_VAL ? 0 : least;
  if (left <= 0) reply("timeout");
  return left > 0;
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
  const bool is_harmless = is_smtlib_command(head) || is_among(" display help labels ", head);
  const bool is_misspelt = command && !command->items.empty() && !is_harmless;
  const bool is_lost = is_foreign_constraint(head) || head == "minimize" || head == "maximize" ||
                       (is_script ? asserts || is_misspelt : asserts && met_unsupported_);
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
  if (!is_z3 && !option_is(":diagnostic-output-channel", "\"stdout\"")) channels_.standard_error(lines);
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
      {"get-objectives", &SmtSession::get_objectives},
      {"get-interpolant", &SmtSession::get_interpolant},
      {"simplify", &SmtSession::simplify},
      {"get-qe", &SmtSession::get_qe},
      {"apply", &SmtSession::apply},
      {"set-option", &SmtSession::set_option},
      {"get-option", &SmtSession::get_option},
      {"get-info", &SmtSession::get_info},
  };
  const std::string_view head = command.head();
  if (is_foreign_constraint(head)) throw Fault(command.text, quoted(head) + " is not supported");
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
    const std::string_view text = command.items[1].text;
    return is_z3 && text.starts_with('"') ? std::string(text.substr(1, text.size() - 2)) : to_string(command.items[1]);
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
  if (!head.starts_with("de") || head.ends_with("-rec"))
    verdict_.reset();  // a model outlives declarations and definitions
  if (head.starts_with("reset") || stack_.level() < incomplete_level_.value_or(0)) incomplete_level_.reset();
  if (head == "reset") {
    options_.clear();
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
  std::vector<Formula> parts;
  parts.reserve(assumed.size() + 1);
  for (const Assumed& assumption : assumed) parts.push_back(assumption.formula);
  read_under_limits(command.text, [&] { checked_ = stack_.formulas_to_check(Formula::all_of(parts)); });
  parts.insert(parts.begin(), Formula::all_of(checked_));
  std::string text;
  for (const Assertion& assertion : stack_.assertions()) text.append("(assert ").append(assertion.text).append(")\n");
  text += command.text;
  assumed_ = std::move(assumed);
  has_assumptions_in_core_ = command.head() == "check-sat";
  verdict_ = Verdict::unknown;
  reason_unknown_ = "incomplete";
  ++checks_;
  try {
    verdict_ = check_and_optimise(Formula::all_of(std::move(parts)), text);
  } catch (const Error& error) {
    if (is_limit(error)) reason_unknown_ = error.cause() == Error::Cause::timeout ? "timeout" : "memout";
    throw;
  }
  if (channels_.shows_statistics) diagnose(checker_.statistics);
  if (verdict_ == Verdict::unknown)
    diagnose(
        "; the verdict depends on a division by zero or a function under a quantifier, or on what was set aside\n");
  if (verdict_ == Verdict::sat && incomplete_level_) {
    diagnose("; the assertions that were accepted are satisfiable\n");
    verdict_ = Verdict::unknown;
  }
  if (verdict_ == Verdict::sat && shows_models) return "sat\n" + model_text();
  return verdict_ == Verdict::sat ? "sat" : verdict_ == Verdict::unsat ? "unsat" : "unknown";
}

// Each objective is optimised among the best solutions for those before it, or with :opt.priority box by itself.
SmtSession::Verdict SmtSession::check_and_optimise(const Formula& formula, const std::string& text) {
  optima_.clear();
  const bool keeps_model = expects_model_requests || shows_models;
  const Verdict verdict = checker_.check(formula, text, keeps_model && stack_.objectives().empty());
  if (verdict != Verdict::sat || stack_.objectives().empty()) return verdict;
  const bool are_independent = option_is(":opt.priority", "box");
  Formula best = formula;
  for (const auto& [term, name, is_maximum] : stack_.objectives()) {
    const bool is_outdated =
        stack_.terms.has_outdated_applications(stack_.builder.compare_with_zero(term, Relation::equal));
    const auto found =
        is_outdated ? std::nullopt : checker_.optimum(are_independent ? formula : best, term, is_maximum);
    if (!found) return Verdict::unknown;
    if (!are_independent || optima_.empty()) best = best && found->is_optimal;
    optima_.push_back(*found);
  }
  return checker_.check(best, text, keeps_model);
}

SmtSession::Reply SmtSession::get_assertions(const Sexpr& /*command*/) {
  std::vector<std::string> terms;
  for (const Assertion& assertion : stack_.assertions()) {
    std::string_view text = assertion.text;
    if (!text.empty()) terms.push_back(to_string(next_sexpr(text).value()));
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
  for (std::size_t i = 0; i < checked_.size(); ++i) {
    const Assertion& assertion = stack_.assertions()[i];
    (of_assertions && assertion.name ? candidates : fixed).push_back(checked_[i]);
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

}  // namespace thom
