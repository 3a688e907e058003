// The SMT-LIB 2.6 command language.
#pragma once

#include <functional>
#include <map>

#include "api/smt/checker.hpp"
#include "lang/smtlib/assertions.hpp"

namespace thom {

// Use it on a large stack.
class SmtSession {
 public:
  // Each is given whole lines.
  struct Channels {
    std::function<void(std::string_view)> standard_output;
    std::function<void(std::string_view)> standard_error;
    bool shows_statistics = false;
  };

  SmtSession(Settings settings, Channels channels);

  // Carries out the commands, replying to each in turn, and says whether more may follow. An error in a command is a
  // reply; only Ctrl-C and what the channels throw pass through.
  bool run(const Source& commands);
  // As the reply to (get-info :all-statistics).
  std::string statistics() const;

  // Whether a model is likely to be asked for. This only affects speed.
  bool expects_model_requests = true;
  // Whether the commands come from a file. In a dialogue the client sees each error, and may mend the command.
  bool is_script = false;
  // As z3 does: nothing but replies is printed, and `echo` has no quotation marks.
  bool is_z3 = false;
  bool shows_models = false;  // after each `sat`
  double total_seconds = 0;   // after which the session says `timeout` and ends; 0 for no limit
  // The cause of the gravest error so far.
  std::optional<Error::Cause> failure;

 private:
  using Verdict = SmtChecker::Verdict;
  using Reply = std::optional<std::string>;  // none for success

  struct Assumed {
    Formula formula;
    std::string text;
  };

  static std::string list_of(const std::vector<std::string>& items, std::string_view separator = " ");
  bool keep_to_total_time();
  void read_under_limits(std::string_view where, const std::function<void()>& read) const;
  void note_failure(const std::optional<Sexpr>& command, std::string_view text);
  Reply execute(const Sexpr& command);
  Reply change_assertions(const Sexpr& command);
  void reply(const std::string& text);
  void diagnose(const std::string& lines);
  void report(const InputError& error);
  void report(const Error& error);
  bool option_is(std::string_view keyword, std::string_view value) const;  // as set by a command
  void require(Verdict verdict, const Sexpr& command) const;

  Reply check_sat(const Sexpr& command);
  Verdict check_and_optimise(const Formula& formula, const std::string& text);
  Reply get_assertions(const Sexpr& command);
  Reply get_core(const Sexpr& command);
  // models.cpp
  Reply get_model(const Sexpr& command);
  Reply get_value(const Sexpr& command);
  Reply get_assignment(const Sexpr& command);
  Reply get_objectives(const Sexpr& command);
  std::string number_text(const AlgebraicNumber& number) const;
  std::string value_text(const Meaning& meaning);
  std::string function_text(const SmtTerms::Function& function);
  std::string model_text();
  // eliminations.cpp
  Reply get_qe(const Sexpr& command);
  Reply apply(const Sexpr& command);
  Reply simplify(const Sexpr& command);
  Reply get_interpolant(const Sexpr& command);
  std::string written(const Formula& formula) const;
  // options.cpp
  Reply set_option(const Sexpr& command);
  Reply get_option(const Sexpr& command);
  Reply get_info(const Sexpr& command);

  Settings settings_;
  const Limits given_limits_;
  Channels channels_;
  Symbols symbols_;
  AssertionStack stack_{symbols_};
  SmtChecker checker_{symbols_, stack_.builder, settings_};
  std::map<std::string, std::string, std::less<>> options_;
  const Source* source_ = nullptr;
  Stopwatch stopwatch_;
  long checks_ = 0;

  std::optional<Verdict> verdict_;           // of the last check, until the assertions change
  std::vector<Formula> checked_;             // for each assertion
  std::vector<SmtChecker::Optimum> optima_;  // for each objective
  std::vector<Assumed> assumed_;
  bool has_assumptions_in_core_ = false;  // as z3 has it after (check-sat p q)
  std::string reason_unknown_;
  // The lowest level of the stack that lacks an assertion. `sat` would be a claim about less than the user said.
  std::optional<long> incomplete_level_;
  // After something unsupported has been refused, an assertion that looks faulty may well be valid.
  bool met_unsupported_ = false;
};

}  // namespace thom
