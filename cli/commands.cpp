// The table of commands, in the order of the help. Parsing, the help, the manual and completion all go by it.
#include "cli/command.hpp"

namespace thom::cli {

// clang-format off
#define THOM_COMMANDS(COMMAND) \
  COMMAND(qe) \
  COMMAND(reduce) \
  COMMAND(smt) \
  COMMAND(solve) \
  COMMAND(prove) \
  COMMAND(equiv) \
  COMMAND(minimize) \
  COMMAND(maximize) \
  COMMAND(count) \
  COMMAND(cad) \
  COMMAND(plot) \
  COMMAND(certify) \
  COMMAND(verify) \
  COMMAND(resultant) \
  COMMAND(discriminant) \
  COMMAND(subresultants) \
  COMMAND(sturm) \
  COMMAND(roots) \
  COMMAND(signs) \
  COMMAND(gcd) \
  COMMAND(intersect) \
  COMMAND(batch) \
  COMMAND(db) \
  COMMAND(qepcad) \
  COMMAND(help)
// clang-format on

#define THOM_DECLARE(name) extern const Command name##_command;
#define THOM_LIST(name) &name##_command,

THOM_COMMANDS(THOM_DECLARE)

std::span<const Command* const> all_commands() {
  static constexpr const Command* commands[] = {THOM_COMMANDS(THOM_LIST)};
  return commands;
}

}  // namespace thom::cli
