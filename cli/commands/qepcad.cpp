// thom qepcad: stands in for QEPCAD B, in a dialogue or on a file.
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "api/qepcad/dialogue.hpp"
#include "api/qepcad/problem.hpp"
#include "api/system/descriptor.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lang/qepcad/commands.hpp"

namespace thom::cli {
namespace {

// QEPCAD's +N, +L and the like size its memory.
bool is_memory_setting(const Operand& operand) {
  return !operand.is_formula && operand.text.size() > 1 && operand.text[0] == '+';
}

int answer_all(const Invocation& invocation, const Settings& settings, const Operand& input) {
  Reader reader;
  Cache cache(settings.database);
  for (const Query& query : read_queries(reader, input.load(), settings)) {
    const Question question{Question::Kind::qe, query};
    const Answer answer = Job(question, reader.symbols(), settings).run(cache);
    print(qepcad_last_words(as_qepcad_answers(answer.formula, query, reader.symbols())));
    if (invocation.has("--stats")) print_aside(answer.statistics);
  }
  return 0;
}

int run_qepcad(const Invocation& invocation) {
  if (invocation.has("-v")) return print_line(qepcad_version()), 0;
  if (invocation.has("--help-file")) return print(qepcad_help_file()), 0;
  std::vector<Operand> inputs = invocation.operands;
  std::erase_if(inputs, is_memory_setting);
  if (inputs.size() > 1) throw bad_usage("`thom qepcad` takes one input, and not " + inputs[1].text + " too");
  if (invocation.has("--to")) throw bad_usage("`thom qepcad` answers in QEPCAD's syntax; `thom qe` takes --to");
  Settings settings = invocation.settings;
  settings.from = Syntax::qepcad;
  if (const double seconds = invocation.positive("-t", 0); seconds > 0) settings.limits.seconds = seconds;
  struct stat input {};
  const bool is_file = fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode) && !invocation.stands_in;
  if (!inputs.empty() || is_file) return answer_all(invocation, settings, inputs.empty() ? Operand{"-"} : inputs[0]);
  settings.progress = {};  // a client on a terminal would take it for a reply
  QepcadChannels channels{
      [](std::string& bytes) { return read_some(STDIN_FILENO, bytes); }, print, {}, isatty(STDIN_FILENO) == 1};
  if (invocation.has("--stats")) channels.write_statistics = print_aside;
  hold_qepcad_dialogue(settings, channels);
  return 0;
}

constexpr Option qepcad_options[] = {{"-noecho", "", "accepted, as are +N and +L: input is never echoed"},
                                     {"-t", "S", "QEPCAD's name for --timeout"},
                                     {"-v", "", "the version, as QEPCAD writes it"},
                                     {"--help-file", "", "print the file qepcad.help, which Sage needs"}};

}  // namespace

extern const Command qepcad_command{"qepcad", "[FILE]", "stand in for QEPCAD B", run_qepcad, qepcad_options};

}  // namespace thom::cli
