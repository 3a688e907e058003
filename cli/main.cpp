#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <new>

#include "cli/commands/help.hpp"
#include "cli/commands/prompt.hpp"
#include "cli/commands/questions.hpp"
#include "cli/commands/z3_arguments.hpp"
#include "cli/experiments.hpp"
#include "cli/python_server.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "runtime/thread.hpp"

namespace thom::cli {
namespace {

int dispatch(Invocation& invocation) {
  if (invocation.has("--help")) {
    print(help_text(invocation.command));
    return 0;
  }
  if (invocation.has("--version")) {
    print_line(invocation.stands_in && invocation.command->name == "smt" ? z3_version()
                                                                         : std::string("thom ") + version());
    return 0;
  }
  if (asks_for_tuning_table(invocation)) {
    print(tuning_table_text(invocation.json));
    return 0;
  }
  if (invocation.command != nullptr) {
    warn_of_idle_options(invocation);
    return invocation.command->run(invocation);
  }
  if (invocation.operands.empty()) {
    if (isatty(STDIN_FILENO) == 1) return run_prompt(invocation);
    invocation.operands.push_back({"-"});
  }
  return run_files(invocation);
}

// The command that a link with this name stands for, such as z3 or z3-4.8.12. Null for any other name.
const Command* command_for_name(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1), stem = name.substr(0, name.find_first_of("-."));
  return stem == "z3" ? find_command("smt") : stem == "qepcad" ? find_command("qepcad") : nullptr;
}

int run(std::string_view program, std::span<const char* const> arguments) {
  try {
    // Otherwise the next file to be opened would take its place.
    if (fcntl(STDOUT_FILENO, F_GETFD) < 0) throw OutputError{"standard output is closed"};
    if (arguments.size() == 1 && arguments[0] == python_server_flag) return serve_python();
    Invocation invocation{.command = command_for_name(program)};
    invocation.stands_in = invocation.command != nullptr;
    return reporting_errors(invocation, [&] {
      parse_arguments(arguments, invocation);
      return dispatch(invocation);
    });
  } catch (const OutputError& error) {
    complain(error.message);
    return 1;
  }
}

}  // namespace
}  // namespace thom::cli

#ifdef THOM_MIMALLOC
// mimalloc's own aborts, without a word, where it should throw.
void* operator new(std::size_t bytes) {
  if (void* block = std::malloc(bytes)) return block;
  throw std::bad_alloc();
}
#endif

int main(int count, char** arguments) {
  using namespace thom;
  cli::handle_signals(cli::OnInterrupt::exit);
  try {
    cli::receive_signals(false);
    on_large_stack([&] {
      cli::receive_signals(true);
      // Nothing is buffered, so there is no need to spend time on taking the process apart.
      cli::leave(cli::run(count > 0 ? arguments[0] : "", {arguments + std::min(count, 1), arguments + count}));
    });
  } catch (...) {
    const Error error = current_error();
    cli::complain(error.what());
    cli::leave(cli::exit_status(error));
  }
}
