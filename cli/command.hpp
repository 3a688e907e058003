// What a command is, and what it is given. Each has a file in commands/ and a line in commands.cpp.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "api/settings.hpp"
#include "lang/write.hpp"

namespace thom::cli {

struct Option {
  std::string_view name;   // "--digits" or "-o"
  std::string_view value;  // "N" or "a|b" in the help; empty for a flag
  std::string_view help;
};

struct Invocation;

struct Command {
  std::string_view name;
  std::string_view operands;  // for the help: "INPUT -o FILE.svg"
  std::string_view summary;
  // Runs on a large stack and gives the exit status. What it throws is reported, with the status of its cause.
  int (*run)(const Invocation&);
  std::span<const Option> options = {};  // beyond the shared ones
  // The shared options that mean nothing to it, which get a warning. For --to, that leaves out text and json.
  std::string_view idle_options = {};
  bool may_be_generic = false;
};

struct Operand {
  std::string text;
  bool is_formula = false;  // it followed -e

  // The formula, the file, or standard input for "-".
  Source load() const;
};

struct Invocation {
  const Command* command = nullptr;  // null if none was named
  bool stands_in = false;            // thom was called by the name z3 or qepcad
  std::vector<Operand> operands;
  Settings settings;  // its progress line, warnings and Ctrl-C are wired to the terminal
  Notation notation = Notation::text;
  bool json = false;  // then the notation is text
  std::vector<std::pair<std::string_view, std::string>> given;
  // For a command that takes one question. At the prompt it has the definitions and assumptions so far.
  std::shared_ptr<Reader> reader = std::make_shared<Reader>();

  bool has(std::string_view option) const { return value(option).has_value(); }
  std::optional<std::string> value(std::string_view option) const;  // the last that was given
  // These throw a usage error on anything else than a whole number in the range, or a positive number.
  long integer(std::string_view option, long fallback, long least, long most) const;
  double positive(std::string_view option, double fallback) const;

  // Throws a usage error unless the number of operands is in the range.
  void require_operands(std::size_t least, std::size_t most) const;
};

inline constexpr std::size_t any_number = -1;

std::span<const Command* const> all_commands();
const Command* find_command(std::string_view name);  // null if there is none
std::span<const Option> shared_options();
const Option* find_option(std::string_view name, const Command* command);  // null if there is none

// Fills in the invocation. Throws a usage error. A word such as "-x+1", which is no option, is an operand.
void parse_arguments(std::span<const char* const> arguments, Invocation& invocation);

// Warns of the options that were given and mean nothing to the command, and turns --generic off unless it applies.
void warn_of_idle_options(Invocation& invocation);

// Nothing unless the whole text is a decimal integer.
std::optional<long> whole_number(std::string_view text);
std::optional<double> real_number(std::string_view text);

}  // namespace thom::cli
