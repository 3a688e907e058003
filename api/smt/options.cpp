// The commands of an SMT-LIB session that concern the solver itself.
#include <algorithm>

#include "api/smt/session.hpp"
#include "lang/read/fault.hpp"

namespace thom {
namespace {

enum class Type { boolean, numeral, channel, priority };

struct KnownOption {
  std::string_view keyword;
  Type type;
  std::string_view initial;
};

// Models, cores and assertions are always available, and thom has neither a seed nor levels of verbosity.
constexpr KnownOption known_options[] = {
    {":print-success", Type::boolean, "false"},
    {":global-declarations", Type::boolean, "false"},
    {":regular-output-channel", Type::channel, "\"stdout\""},
    {":diagnostic-output-channel", Type::channel, "\"stderr\""},
    {":timeout", Type::numeral, "0"},
    {":produce-models", Type::boolean, "true"},
    {":produce-assignments", Type::boolean, "true"},
    {":produce-assertions", Type::boolean, "true"},
    {":produce-unsat-cores", Type::boolean, "true"},
    {":produce-unsat-assumptions", Type::boolean, "true"},
    {":interactive-mode", Type::boolean, "true"},
    {":incremental", Type::boolean, "true"},
    {":auto-config", Type::boolean, "true"},
    {":minimal-unsat-cores", Type::boolean, "true"},
    {":pp.decimal", Type::boolean, "false"},
    {":pp.decimal_precision", Type::numeral, "10"},
    {":opt.priority", Type::priority, "lex"},
    {":random-seed", Type::numeral, "0"},
    {":verbosity", Type::numeral, "0"},
};

std::string_view keyword_of(const Sexpr& command) {
  if (command.items.size() < 2 || command.items[1].kind != SmtToken::Kind::keyword) {
    throw Fault(command.text, "expected a keyword, such as :name, after " + quoted(command.head()));
  }
  return command.items[1].text;
}

// These steer z3's search, or the layout of its output.
bool is_z3_parameter(std::string_view keyword) {
  return keyword.find_first_of("._") != std::string_view::npos ||
         is_among(" :model :rlimit :verbose :stats :warning :unsat-core ", keyword);
}

const KnownOption* find_option(const Sexpr& command) {
  const auto* option = std::ranges::find(known_options, keyword_of(command), &KnownOption::keyword);
  return option == std::end(known_options) ? nullptr : option;
}

}  // namespace

SmtSession::Reply SmtSession::set_option(const Sexpr& command) {
  const KnownOption* option = find_option(command);
  if (option == nullptr) return is_z3_parameter(keyword_of(command)) ? Reply() : "unsupported";
  command.expect_arguments(2, "(set-option :keyword value)");
  const Sexpr& value = command.items[2];
  if (option->type == Type::boolean && value.text != "true" && value.text != "false") {
    throw Fault(value.text, "expected true or false");
  }
  if (option->type == Type::numeral && !std::ranges::all_of(value.text, is_digit)) {
    throw Fault(value.text, "expected a numeral");
  }
  if (option->type == Type::priority && value.text != "lex" && value.text != "box")
    throw Fault(value.text, "the priorities are lex and box");
  // A script may not write to files.
  if (option->type == Type::channel && value.text != "\"stdout\"" && value.text != "\"stderr\"") return "unsupported";

  if (option->keyword == ":global-declarations") stack_.global_declarations = value.text == "true";
  options_[std::string(option->keyword)] = value.text;
  return {};
}

SmtSession::Reply SmtSession::get_option(const Sexpr& command) {
  const KnownOption* option = find_option(command);
  if (option == nullptr) return "unsupported";
  const auto given = options_.find(option->keyword);
  return given != options_.end() ? given->second : std::string(option->initial);
}

bool SmtSession::option_is(std::string_view keyword, std::string_view value) const {
  const auto given = options_.find(keyword);
  return given != options_.end() && given->second == value;
}

SmtSession::Reply SmtSession::get_info(const Sexpr& command) {
  const std::string keyword(keyword_of(command));
  const auto info = [&](const std::string& value) { return "(" + keyword + " " + value + ")"; };
  if (keyword == ":name") return info("\"thom\"");
  if (keyword == ":version") return info('"' + std::string(version()) + '"');
  if (keyword == ":authors") return info("\"the thom project\"");
  if (keyword == ":error-behavior") return info("continued-execution");
  if (keyword == ":assertion-stack-levels") return info(std::to_string(stack_.level()));
  if (keyword == ":all-statistics") return statistics();
  if (keyword != ":reason-unknown") return "unsupported";
  return info(verdict_ == Verdict::unknown ? reason_unknown_ : "\"\"");
}

std::string SmtSession::statistics() const {
  return "(:num-checks " + std::to_string(checks_) + "\n :total-time " + fixed_point(stopwatch_.seconds(), 2) + ")";
}

}  // namespace thom
