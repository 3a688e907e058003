#include "cli/commands/prompt.hpp"

#include "cli/line_editor.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

constexpr std::string_view prompt_help =
    "exists x. x^2 + b*x + c = 0   eliminate quantifiers; the answer is then called ans\n"
    "let f(t) = t^2 - 2            define a name\n"
    "assume a > 0                  for the queries that follow\n"
    ":solve FORMULA                a point that satisfies it\n"
    ":prove FORMULA                true, or a counterexample\n"
    ":reset                        forget definitions and assumptions\n"
    ":quit                         or Ctrl-D; Ctrl-C cancels a query\n";

class Prompt {
 public:
  explicit Prompt(const Invocation& invocation) : invocation_(invocation), cache_(invocation.settings.database) {}

  void obey(const std::string& line) {
    const std::string word = line.substr(0, line.find(' '));
    if (word == ":solve" || word == ":prove") {
      ask(word == ":solve" ? Question::Kind::solve : Question::Kind::prove, line.substr(word.size()));
    } else if (line == ":reset") {
      reader_ = Reader();
    } else if (line == ":help" || line == "help") {
      print(prompt_help);
    } else if (word.starts_with(':')) {
      throw bad_usage("there is no command " + word + "; try :help");
    } else {
      ask(Question::Kind::qe, line);
    }
  }

 private:
  void ask(Question::Kind kind, const std::string& text) {
    for (const Query& query : read_statements(reader_, decode_source("<prompt>", text), invocation_.settings)) {
      const Formula answer = report_answer(invocation_, {kind, query}, reader_.symbols(), cache_);
      if (kind == Question::Kind::qe) reader_.statements({"<ans>", "let ans = " + write(answer, reader_.symbols())});
    }
  }

  const Invocation& invocation_;
  Cache cache_;
  Reader reader_;
};

}  // namespace

int run_prompt(const Invocation& invocation) {
  handle_signals(OnInterrupt::survive);
  print_aside(std::string("thom ") + version() + ". Type a formula, or :help.\n");
  LineEditor editor;
  Prompt prompt(invocation);
  while (const std::optional<std::string> line = editor.read_line()) {
    if (*line == ":quit" || *line == "quit" || *line == "exit") break;
    interrupt_flag() = false;
    try {
      if (!line->empty()) prompt.obey(*line);
    } catch (const std::exception&) {
      report_error(invocation, current_error());
    }
  }
  return 0;
}

}  // namespace thom::cli
