#include "cli/command.hpp"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "cli/experiments.hpp"
#include "cli/terminal.hpp"
#include "lang/text/unicode.hpp"

namespace thom::cli {
namespace {

// In the order of Notation.
constexpr std::string_view format_words = "text|smtlib|qepcad|latex|sympy|mathematica|json";

constexpr Option options_of_all[] = {
    {"-e", "FORMULA", "the input itself, in place of a file"},
    {"--from", syntax_words, "the syntax of the input; auto goes by its content"},
    {"--to", format_words, "the form of the answer; for batch also csv"},
    {"--assume", "FORMULA", "the answer need only hold where this does"},
    {"--generic", "", "the answer need only hold where some polynomials, which it names, are not zero"},
    {"--witness", "", "also the variables of a leading quantifier, or where an optimum with parameters is taken"},
    {"--digits", "N", "digits after the decimal point"},
    {"--engine", engine_words, "the method of elimination"},
    {"--projection", projection_words, "the projection operator"},
    {"--order", "x,y,z", "the order of variables for CAD, the last projected first"},
    {"--timeout", "S", "seconds for each query; by default no limit"},
    {"--memory", "MB", "memory for each query; by default most of the RAM"},
    {"--jobs", "N", "threads; by default all cores"},
    {"--db", "FILE", "the cache; by default $THOM_DB, else $XDG_CACHE_HOME/thom/queries.db"},
    {"--no-cache", "", "neither read nor write the cache"},
    {"--stats", "", "phases, counts and times on stderr"},
    {"--trace", "AREA|all", "follow an engine step by step on stderr"},
    {"--tune", "list|NAME=VALUE", "list the numbers that steer the strategy, or set one for an experiment"},
    {"--quiet", "", "no progress line"},
    {"--help", "", "this help, or a command's"},
    {"--version", "", "the version"},
};

template <class Number>
std::optional<Number> number_from(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

void apply_shared_options(Invocation& invocation) {
  const auto choice = [&](std::string_view option, std::string_view words) {
    const std::optional<std::string> word = invocation.value(option);
    return word ? choice_of(*word, words, option) : 0;
  };
  invocation.json = invocation.value("--to") == "json";
  const bool is_csv = invocation.value("--to") == "csv";
  if (is_csv && invocation.command != find_command("batch")) throw bad_usage("--to csv goes with `thom batch`");
  if (!invocation.json && !is_csv) invocation.notation = static_cast<Notation>(choice("--to", format_words));

  Settings& settings = invocation.settings;
  settings.from = static_cast<Syntax>(choice("--from", syntax_words));
  settings.engine = static_cast<Engine>(choice("--engine", engine_words));
  settings.projection = static_cast<ProjectionOperator>(choice("--projection", projection_words));
  for (const auto& [option, value] : invocation.given) {
    if (option == "--assume") settings.assumptions.push_back(value);
  }
  settings.order = split(invocation.value("--order").value_or(""), ',');
  settings.jobs = static_cast<int>(invocation.integer("--jobs", 0, 1, 4096));
  settings.limits = {invocation.positive("--timeout", 0), invocation.integer("--memory", 0, 1, 1L << 40),
                     &interrupt_flag()};
  settings.generic = invocation.has("--generic");
  settings.witness = invocation.has("--witness");
  if (invocation.has("--digits")) settings.digits = static_cast<int>(invocation.integer("--digits", 0, 0, 10'000'000));
  // An experiment must really run, and what it finds must not be taken for the usual answer.
  const bool is_experiment = set_up_experiments(invocation);
  settings.use_cache = !invocation.has("--no-cache") && !is_experiment;
  settings.database = invocation.value("--db").value_or("");
  settings.warn = warn;
  if (invocation.has("--stats")) settings.on_statistics = print_aside;
  if (!invocation.has("--quiet") && has_progress_line()) settings.progress = show_progress;
}

// Whether one letter that is added, dropped or changed, or two that are exchanged, make one word the other.
bool is_slip_for(std::string_view typed, std::string_view word) {
  while (!typed.empty() && !word.empty() && typed.front() == word.front())
    typed.remove_prefix(1), word.remove_prefix(1);
  while (!typed.empty() && !word.empty() && typed.back() == word.back()) typed.remove_suffix(1), word.remove_suffix(1);
  if (typed.size() == 2 && word.size() == 2) return typed[0] == word[1] && typed[1] == word[0];
  return typed.size() <= 1 && word.size() <= 1;
}

// For the name of a file that does not exist. Empty if it looks like nothing else.
std::string what_was_meant(const std::string& name) {
  const bool has_keyword = name.starts_with("exists ") || name.starts_with("forall ") || name.starts_with('(');
  constexpr std::string_view signs[] = {"<", ">", "=", "^", "≤", "≥", "≠", "∃", "∀"};
  if (has_keyword || std::ranges::any_of(signs, [&](auto sign) { return name.find(sign) != std::string::npos; })) {
    return "to give a formula, put -e before it";
  }
  for (const Command* command : all_commands()) {
    if (name == command->name) return "the command must come before its input";
    if (name.size() > 2 && is_slip_for(name, command->name))
      return "did you mean the command `" + std::string(command->name) + "`?";
  }
  return "";
}

}  // namespace

const Command* find_command(std::string_view name) {
  for (const Command* command : all_commands()) {
    if (command->name == name) return command;
  }
  return nullptr;
}

const Option* find_option(std::string_view name, const Command* command) {
  if (name == "-h") name = "--help";
  for (const auto options : {command == nullptr ? std::span<const Option>() : command->options, shared_options()}) {
    for (const Option& option : options) {
      if (option.name == name) return &option;
    }
  }
  return nullptr;
}

std::span<const Option> shared_options() { return options_of_all; }

std::optional<long> whole_number(std::string_view text) { return number_from<long>(text); }

std::optional<double> real_number(std::string_view text) { return number_from<double>(text); }

Source Operand::load() const {
  if (is_formula) return decode_source("<formula>", text);
  if (text != "-" && access(text.c_str(), F_OK) != 0) {
    if (const std::string hint = what_was_meant(text); !hint.empty()) throw InputError(text, "no such file; " + hint);
  }
  return load_source(text);
}

void warn_of_idle_options(Invocation& invocation) {
  const Command& command = *invocation.command;
  std::vector<std::string> idle = split(command.idle_options, ' ');
  if (!command.may_be_generic) {
    idle.emplace_back("--generic");
    invocation.settings.generic = false;
  }
  if (!is_among(" solve prove minimize maximize batch ", command.name)) idle.emplace_back("--witness");
  for (const std::string& option : idle) {
    if (!invocation.has(option) || (option == "--to" && invocation.notation == Notation::text)) continue;
    const std::string words = option == "--to" ? option + " " + *invocation.value(option) : option;
    warn(words + " has no effect on `thom " + std::string(command.name) + "`");
  }
}

std::optional<std::string> Invocation::value(std::string_view option) const {
  for (auto entry = given.rbegin(); entry != given.rend(); ++entry) {
    if (entry->first == option) return entry->second;
  }
  return std::nullopt;
}

long Invocation::integer(std::string_view option, long fallback, long least, long most) const {
  const std::optional<std::string> text = value(option);
  if (!text) return fallback;
  const std::optional<long> number = whole_number(*text);
  if (number && *number >= least && *number <= most) return *number;
  throw bad_usage(std::string(option) + " takes a whole number from " + std::to_string(least) + " to " +
                  std::to_string(most) + ", not '" + *text + "'");
}

double Invocation::positive(std::string_view option, double fallback) const {
  const std::optional<std::string> text = value(option);
  if (!text) return fallback;
  const std::optional<double> number = number_from<double>(*text);
  if (number && *number > 0 && std::isfinite(*number)) return *number;
  throw bad_usage(std::string(option) + " takes a positive number, not '" + *text + "'");
}

void Invocation::require_operands(std::size_t least, std::size_t most) const {
  if (operands.size() >= least && operands.size() <= most) return;
  throw bad_usage("usage: thom " + std::string(command->name) + " " + std::string(command->operands));
}

void parse_arguments(std::span<const char* const> arguments, Invocation& invocation) {
  bool options_ended = false;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const std::string_view word = arguments[at];
    const bool is_long = !options_ended && word.starts_with("--");
    if (is_long && word == "--") {
      options_ended = true;
      continue;
    }
    const std::string_view name = is_long ? word.substr(0, word.find('=')) : word;
    const Option* option = options_ended ? nullptr : find_option(name, invocation.command);
    if (option == nullptr) {
      if (is_long) throw bad_usage("unknown option " + std::string(name));
      const bool may_be_command = !options_ended && invocation.command == nullptr && invocation.operands.empty();
      if (const Command* command = may_be_command ? find_command(word) : nullptr) {
        invocation.command = command;
      } else {
        invocation.operands.push_back({std::string(word)});
      }
      continue;
    }
    std::string value;
    if (name != word) {
      if (option->value.empty()) throw bad_usage(std::string(name) + " takes no value");
      value = word.substr(name.size() + 1);
    } else if (!option->value.empty()) {
      if (++at == arguments.size()) throw bad_usage(std::string(name) + " needs " + std::string(option->value));
      value = arguments[at];
    }
    if (name == "-e") {
      invocation.operands.push_back({value, true});
    } else {
      invocation.given.emplace_back(option->name, value);
    }
  }
  apply_shared_options(invocation);
}

}  // namespace thom::cli
