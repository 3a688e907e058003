// thom smt: an SMT-LIB script, or a dialogue on standard input and output.
#include "cli/commands/smt.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "api/smt/session.hpp"
#include "api/system/descriptor.hpp"
#include "cli/commands/z3_arguments.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lang/smtlib/framing.hpp"

namespace thom::cli {
namespace {

int run_session(const Invocation& invocation, const Z3Arguments& z3, const std::function<void(SmtSession&)>& converse) {
  if (invocation.has("--assume") || invocation.json) {
    throw bad_usage("--assume and --to json do not apply to an SMT-LIB script; `thom qe` takes both");
  }
  Settings settings = invocation.settings;
  if (z3.check_seconds > 0 && z3.check_seconds < 1e6) settings.limits.seconds = z3.check_seconds;
  if (z3.megabytes > 0) settings.limits.megabytes = z3.megabytes;
  if (invocation.stands_in) {
    settings.warn = [](std::string_view) {};
    settings.progress = {};
  }
  SmtSession session(settings, {print, print_aside, invocation.has("--stats")});
  session.is_z3 = invocation.stands_in;
  session.shows_models = z3.shows_models;
  session.total_seconds = z3.total_seconds;
  session.run(decode_source("<command line>", z3.commands));
  converse(session);
  if (z3.shows_statistics) print_line(session.statistics());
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

int run_script(const Source& script, const Invocation& invocation, const Z3Arguments& z3) {
  constexpr std::string_view model_requests[] = {"get-model", "get-value", "get-assignment", "(eval"};
  return run_session(invocation, z3, [&](SmtSession& session) {
    session.expects_model_requests = std::ranges::any_of(
        model_requests, [&](std::string_view request) { return script.text.find(request) != std::string::npos; });
    session.is_script = true;
    session.run(script);
  });
}

int run_smt(const Invocation& invocation) {
  const Z3Arguments z3 = z3_arguments(invocation.operands);
  if (z3.asks_version) return print_line(z3_version()), 0;
  if (z3.inputs.size() > 1) throw bad_usage("usage: thom smt [FILE]");
  if (z3.inputs.empty() || z3.inputs[0].text == "-") return run_session(invocation, z3, run_dialogue);
  const Source script = z3.inputs[0].load();
  if (script.text.find_first_not_of(" \t\n") == std::string::npos && !invocation.stands_in)
    throw InputError(script.name, "the input is empty");
  return run_script(script, invocation, z3);
}

}  // namespace

int run_smtlib_script(const Source& script, const Invocation& invocation) { return run_script(script, invocation, {}); }

extern const Command smt_command{"smt", "[FILE]", "run an SMT-LIB script, or hold a dialogue; z3's flags are taken too",
                                 run_smt};

}  // namespace thom::cli
