// thom qepcad: QEPCAD B's batch protocol, for the programs that run it and look for its banners.
#include <algorithm>

#include "api/job.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

// QEPCAD's +N, +L and the like size its memory.
bool is_memory_setting(const Operand& operand) {
  return !operand.is_formula && operand.text.size() > 1 && operand.text[0] == '+';
}

// The client expects TRUE and FALSE, which QEPCAD would not read, and the names that it has sent.
std::string as_qepcad_answers(const Formula& answer, const Query& query, const Symbols& symbols) {
  if (answer.is_constant()) return answer.is_true() ? "TRUE" : "FALSE";
  const auto was_sent = [&](const std::string& word) { return query.text.find(word) != std::string::npos; };
  std::map<Variable, std::string> spellings;
  for (const Variable x : query.free_variables) {
    if (!was_sent(write(x, symbols, Notation::qepcad))) spellings.emplace(x, symbols.name(x));
  }
  return write(answer, symbols, Notation::qepcad, spellings);
}

int answer_all(const Invocation& invocation, const Operand& input) {
  Settings settings = invocation.settings;
  settings.from = Syntax::qepcad;
  if (const double seconds = invocation.positive("-t", 0); seconds > 0) settings.limits.seconds = seconds;
  Reader reader;
  Cache cache(settings.database);
  for (const Query& query : read_queries(reader, input.load(), settings)) {
    const Question question{Question::Kind::qe, query};
    const Answer answer = Job(question, reader.symbols(), settings).run(cache);
    print("\nAn equivalent quantifier-free formula:\n\n" + as_qepcad_answers(answer.formula, query, reader.symbols()) +
          "\n\n\n=====================  The End  =======================\n\n");
    if (invocation.has("--stats")) print_aside(answer.statistics);
  }
  return 0;
}

int run_qepcad(const Invocation& invocation) {
  std::vector<Operand> inputs = invocation.operands;
  std::erase_if(inputs, is_memory_setting);
  if (inputs.size() > 1) throw bad_usage("`thom qepcad` takes one input, and not " + inputs[1].text + " too");
  if (invocation.has("--to")) throw bad_usage("`thom qepcad` answers in QEPCAD's syntax; `thom qe` takes --to");
  return answer_all(invocation, inputs.empty() ? Operand{"-"} : inputs[0]);
}

constexpr Option qepcad_options[] = {{"-noecho", "", "accepted, as are +N and +L: input is never echoed"},
                                     {"-t", "S", "QEPCAD's name for --timeout"}};

}  // namespace

extern const Command qepcad_command{"qepcad", "[FILE]", "stand in for QEPCAD B in batch mode", run_qepcad,
                                    qepcad_options};

}  // namespace thom::cli
