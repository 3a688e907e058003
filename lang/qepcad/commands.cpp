#include "lang/qepcad/commands.hpp"

#include <optional>

#include "lang/read/fault.hpp"

namespace thom {
namespace {

using enum QepcadCommand::Effect;

// Each row lists several names. `y` and `n` are replies to commands that ask for confirmation.
constexpr QepcadCommand rows[] = {
    {"go y n prop-eqn-const fast-cell-choice full-cad measure-zero-error track-unsat-core d-stat pdq help", none,
     false},
    {"afupbri alg-rr approx-precision cell-choice-bound cell-choice-free ch-pivot eqn-const eqn-const-list "
     "eqn-const-poly implicant-generation ipfzt limit-entry-db manual-choose-cell proj-operator rational-sample "
     "res-alg simplifier step trace-alg trace-data triv-convert use-db use-selected-cells-cond verbose whatis",
     none, true},
    {"p-2d-cad simple-cad-info adj-test-1 exp1", display, true},
    {"rem-pf rem-pj search-cells-cond selected-cells-cond tvc1d tvc1ds tvc2d", shortcut, true},
    {"boundary2d closure2d exprop univprop passline replace-with-simple set-kth-section set-truth-value tvff "
     "tv-lim-inf tv-lim-sup vertical-fill-2d",
     refused, true},
    {"assume", assume, false},
    {"negate-truth-values", negate, false},
    {"solution-extension hoon-sol-ccad hoon-sol-ccad-nid hoon-sol-nid", solution, true},
    {"continue", next_problem, false},
    {"finish quit", quit, false},
};

}  // namespace

QepcadCommand find_qepcad_command(std::string_view word) {
  std::optional<QepcadCommand> found;
  bool ambiguous = false;
  for (const QepcadCommand& row : rows) {
    for (std::string_view names = row.name; !names.empty();) {
      const QepcadCommand command{names.substr(0, names.find(' ')), row.effect, row.takes_line};
      names.remove_prefix(std::min(names.size(), command.name.size() + 1));
      if (command.name == word) return command;
      if (!command.name.starts_with(word)) continue;
      ambiguous = ambiguous || (found && (found->effect != row.effect || found->takes_line != row.takes_line));
      found = command;
    }
  }
  if (word.starts_with("d-") && (!found || word.size() < 5)) return {word, display, true};
  if (!found) throw Fault(word, "unknown QEPCAD command " + quoted(word));
  if (ambiguous) throw Fault(word, "several QEPCAD commands begin with " + quoted(word));
  return *found;
}

}  // namespace thom
