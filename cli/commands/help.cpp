// The help, the manual page and shell completion, all from the table of commands.
#include "cli/commands/help.hpp"

#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

constexpr std::string_view about_input =
    "INPUT is a file, -e FORMULA, or - for standard input, in thom's formula language, SMT-LIB or QEPCAD's format.\n"
    "Without a command, thom runs SMT-LIB scripts and eliminates quantifiers from anything else.\n"
    "Without any input, on a terminal, it gives a prompt.\n";
constexpr std::string_view about_status =
    "0 answered, 1 bad input, 2 bad usage, 3 a limit was reached, 4 an internal error, 130 interrupted.\n";
constexpr std::string_view example = "thom -e 'exists x. x^2 + b*x + c = 0'\n";

std::string synopsis(std::string_view name, std::string_view rest) {
  return std::string(name).append(rest.empty() ? "" : " ").append(rest);
}

std::string table_row(const std::string& term, std::string_view meaning) {
  constexpr std::size_t width = 30;
  const std::string gap =
      term.size() < width ? std::string(width - term.size(), ' ') : "\n" + std::string(width + 2, ' ');
  return "  " + term + gap + std::string(meaning) + "\n";
}

std::string option_table(std::span<const Option> options) {
  std::string text;
  for (const Option& option : options) text += table_row(synopsis(option.name, option.value), option.help);
  return text;
}

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '-' ? "\\-" : c == '\'' ? "\\(aq" : c == '^' ? "\\(ha" : std::string(1, c);
  return escaped;
}

std::string manual_entry(std::string_view name, std::string_view rest, std::string_view meaning) {
  return ".TP\n\\fB" + roff(name) + "\\fR " + roff(rest) + "\n" + roff(meaning) + "\n";
}

std::string manual_entries(std::span<const Option> options) {
  std::string text;
  for (const Option& option : options) text += manual_entry(option.name, option.value, option.help);
  return text;
}

std::string manual_page() {
  std::string page = std::string(".TH THOM 1 \"\" \"thom ") + version() + "\"\n";
  page += ".SH NAME\nthom \\- quantifier elimination over the real numbers\n";
  page += ".SH SYNOPSIS\n.B thom\n[COMMAND] [OPTION]... INPUT...\n.SH DESCRIPTION\n" + roff(about_input);
  page += ".SH COMMANDS\n";
  for (const Command* command : all_commands()) {
    page += manual_entry(command->name, command->operands, command->summary);
    if (!command->options.empty()) page += ".RS\n" + manual_entries(command->options) + ".RE\n";
  }
  page += ".SH OPTIONS\n" + manual_entries(shared_options());
  return page + ".SH EXIT STATUS\n" + roff(about_status) + ".SH EXAMPLE\n" + roff(example);
}

std::string completion_script() {
  const auto names = [](std::span<const Option> options) {
    std::string words;
    for (const Option& option : options) words.append(" ").append(option.name);
    return words;
  };
  std::string commands;
  std::string by_command;
  std::string by_previous_word;
  const auto add_choices = [&](std::string_view previous, std::string_view choices) {
    if (choices.find('|') == std::string_view::npos || choices.find('|') > choices.find(' ')) return;
    by_previous_word.append("    ").append(previous).append(") words='");
    for (const std::string& word : split(choices.substr(0, choices.find(' ')), '|')) by_previous_word += word + " ";
    by_previous_word += "' ;;\n";
  };
  for (const Command* command : all_commands()) {
    commands.append(" ").append(command->name);
    by_command.append("    ").append(command->name).append(") options+='" + names(command->options) + "' ;;\n");
    if (command->operands.find_first_of("|ABCDEFGHIJKLMNOPQRSTUVWXYZ") == command->operands.find('|')) {
      add_choices(command->name, command->operands);
    }
  }
  for (const Option& option : shared_options()) add_choices(option.name, option.value);
  return "_thom() {\n  local word=${COMP_WORDS[COMP_CWORD]} words='' options='" + names(shared_options()) + "'\n" +
         "  case ${COMP_WORDS[1]} in\n" + by_command + "  esac\n" + "  ((COMP_CWORD == 1)) && words='" + commands +
         "'\n  case ${COMP_WORDS[COMP_CWORD - 1]} in\n" + by_previous_word + "  esac\n" +
         "  [[ $word == -* ]] && words=$options\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\n" +
         "complete -o default -F _thom thom\n";
}

int run(const Invocation& invocation) {
  invocation.require_operands(0, 1);
  const Command* topic = nullptr;
  if (!invocation.operands.empty()) {
    topic = find_command(invocation.operands[0].text);
    if (topic == nullptr) throw bad_usage("there is no command '" + invocation.operands[0].text + "'");
  }
  print(invocation.has("--man") ? manual_page() : invocation.has("--bash") ? completion_script() : help_text(topic));
  return 0;
}

constexpr Option help_options[] = {{"--man", "", "the manual page"}, {"--bash", "", "the completion script for Bash"}};

}  // namespace

std::string help_text(const Command* command) {
  if (command != nullptr) {
    return "usage: thom " + synopsis(command->name, command->operands) + "\n\n  " + std::string(command->summary) +
           "\n\nOptions:\n" + option_table(command->options) + option_table(shared_options());
  }
  std::string text = "usage: thom [COMMAND] [OPTION]... INPUT...\n       " + std::string(example) + "\n";
  text.append(about_input).append("\nCommands:\n");
  for (const Command* each : all_commands()) text += table_row(synopsis(each->name, each->operands), each->summary);
  return text + "\nOptions:\n" + option_table(shared_options()) + "\nExit status: " + std::string(about_status);
}

extern const Command help_command{"help", "[COMMAND]", "what a command does, and its options", run, help_options};

}  // namespace thom::cli
