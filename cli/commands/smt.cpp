// thom smt: an SMT-LIB script, or a dialogue on standard input and output.
#include "cli/commands/smt.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "api/smt/session.hpp"
#include "api/system/descriptor.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lang/smtlib/framing.hpp"

namespace thom::cli {
namespace {

int run_session(const Invocation& invocation, const std::function<void(SmtSession&)>& converse) {
  if (invocation.has("--assume") || invocation.json) {
    throw bad_usage("--assume and --to json do not apply to an SMT-LIB script; `thom qe` takes both");
  }
  SmtSession session(invocation.settings, {print, print_aside, invocation.has("--stats")});
  converse(session);
  return session.failure ? exit_status(Error(*session.failure, "")) : 0;
}

void run_dialogue(SmtSession& session) {
  struct stat input {};
  session.is_script = fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode);
  CommandFramer framer("<stdin>");
  for (std::string bytes; read_some(STDIN_FILENO, bytes); bytes.clear()) {
    const std::optional<Source> commands = framer.feed(bytes);
    if (commands && !session.run(*commands)) return;
  }
  session.run(framer.finish());
}

int run_smt(const Invocation& invocation) {
  invocation.require_operands(0, 1);
  if (invocation.operands.empty() || invocation.operands[0].text == "-") return run_session(invocation, run_dialogue);
  const Source script = invocation.operands[0].load();
  if (script.text.find_first_not_of(" \t\n") == std::string::npos) throw InputError(script.name, "the input is empty");
  return run_smtlib_script(script, invocation);
}

}  // namespace

int run_smtlib_script(const Source& script, const Invocation& invocation) {
  constexpr std::string_view model_requests[] = {"get-model", "get-value", "get-assignment", "(eval"};
  return run_session(invocation, [&](SmtSession& session) {
    session.expects_model_requests = std::ranges::any_of(
        model_requests, [&](std::string_view request) { return script.text.find(request) != std::string::npos; });
    session.is_script = true;
    session.run(script);
  });
}

extern const Command smt_command{"smt", "[FILE]", "run an SMT-LIB script, or hold a dialogue on stdin and stdout",
                                 run_smt};

}  // namespace thom::cli
