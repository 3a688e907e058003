#include "lang/qepcad/commands.hpp"

#include <algorithm>
#include <optional>

namespace thom {
namespace {

using enum QepcadCommand::Effect;

struct CommandRow {
  std::string_view names;
  QepcadCommand::Effect effect;
  bool takes_line;
  std::string_view meaning;
};

constexpr std::string_view no_effect =
    "Accepted without effect: thom chooses its own methods, and its answer is exact.";

// `y` and `n` are replies to commands that ask for confirmation.
constexpr CommandRow command_rows[] = {
    {"go", none, false, "Moves to the next phase. After the last, it gives the answer and ends."},
    {"step", none, true, "The same as go."},
    {"finish", quit, false, "Gives the answer and ends."},
    {"quit", quit, false, "Ends."},
    {"continue", next_problem, false, "Goes on to a new problem."},
    {"assume", assume, false, "Takes a formula in brackets. The answer need only hold where that does."},
    {"negate-truth-values", negate, false, "Asks for the negation of the formula."},
    {"solution-extension hoon-sol-ccad hoon-sol-ccad-nid hoon-sol-nid", solution, true,
     "Gives the answer: with T in comparisons of polynomials, with G as cylinders between _root_ expressions, and with "
     "E in the shorter of the two forms."},
    {"d-true-cells", display, true, "Shows the cells of the free variables on which the formula holds."},
    {"d-false-cells", display, true, "Shows the cells of the free variables on which the formula fails."},
    {"d-cell", display, true, "Takes an index such as (3,4), and shows that cell."},
    {"d-stack", display, true, "Takes an index, and shows the children of that cell."},
    {"d-proj-factors", display, true, "Lists the polynomials whose signs the cells have."},
    {"d-witness-list", display, true,
     "Shows a point that proves a sentence with a leading E, or refutes one with a leading A."},
    {"set-truth-value", refused, true,
     "In a dialogue, takes an index and 0 or 1, and gives that truth value to the cell and all above it."},
    {"help", none, false, "Lists the commands."},
    {"whatis", none, true, "Takes the name of a command, and says what it does."},
    {"y n prop-eqn-const fast-cell-choice full-cad measure-zero-error track-unsat-core d-stat pdq", none, false,
     no_effect},
    {"afupbri alg-rr approx-precision cell-choice-bound cell-choice-free ch-pivot eqn-const eqn-const-list "
     "eqn-const-poly implicant-generation ipfzt limit-entry-db manual-choose-cell proj-operator rational-sample "
     "res-alg simplifier trace-alg trace-data triv-convert use-db use-selected-cells-cond verbose",
     none, true, no_effect},
    {"p-2d-cad simple-cad-info adj-test-1 exp1", display, true, "Ignored with a warning."},
    {"rem-pf rem-pj search-cells-cond selected-cells-cond tvc1d tvc1ds tvc2d", shortcut, true,
     "Ignored with a warning: the answer is exact without this shortcut."},
    {"boundary2d closure2d exprop univprop passline replace-with-simple set-kth-section tvff tv-lim-inf tv-lim-sup "
     "vertical-fill-2d",
     refused, true, "Not supported."},
};

std::vector<std::pair<QepcadCommand, std::string_view>> commands_with_meanings() {
  std::vector<std::pair<QepcadCommand, std::string_view>> all;
  for (const CommandRow& row : command_rows) {
    for (std::string_view names = row.names; !names.empty();) {
      all.push_back({{names.substr(0, names.find(' ')), row.effect, row.takes_line}, row.meaning});
      names.remove_prefix(std::min(names.size(), all.back().first.name.size() + 1));
    }
  }
  return all;
}

}  // namespace

std::string qepcad_help(const std::vector<std::string>& names) {
  std::string text;
  for (const auto& [command, meaning] : commands_with_meanings()) {
    if (names.empty() || std::ranges::count(names, command.name) > 0)
      text.append(command.name).append(": ").append(meaning).append("\n");
  }
  return text;
}

// Each entry has the name, a number, the phases in which it is active, a kind, and then the text.
std::string qepcad_help_file() {
  std::string text = "@\n";
  for (long number = 0; const auto& [command, meaning] : commands_with_meanings()) {
    text.append("\n").append(command.name).append(" ").append(std::to_string(++number));
    text.append(command.effect == display ? " bcde d" : " abcde m").append("\n@\n").append(meaning).append("\n@\n");
  }
  return text + "\n@@@\n";
}

QepcadCommand find_qepcad_command(std::string_view word) {
  std::optional<QepcadCommand> found;
  bool ambiguous = false;
  for (const auto& [command, meaning] : commands_with_meanings()) {
    if (command.name == word) return command;
    if (!command.name.starts_with(word)) continue;
    ambiguous = ambiguous || (found && (found->effect != command.effect || found->takes_line != command.takes_line));
    found = command;
  }
  if (word.starts_with("d-") && (!found || word.size() < 5)) return {word, display, true};
  if (!found) throw Fault(word, "unknown QEPCAD command " + quoted(word));
  if (ambiguous) throw Fault(word, "several QEPCAD commands begin with " + quoted(word));
  return *found;
}

}  // namespace thom
