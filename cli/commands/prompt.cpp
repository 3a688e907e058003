#include "cli/commands/prompt.hpp"

#include "cli/line_editor.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lang/text/unicode.hpp"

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
    const std::size_t start = line.find_first_not_of(" \t");
    if (start == std::string::npos) return;
    const std::size_t end = std::min(line.find_first_of(" \t(", start), line.size());
    const std::string word = line.substr(start, end - start);
    const std::size_t next = line.find_first_not_of(" \t", end);
    const std::string rest = next == std::string::npos ? "" : line.substr(next);
    if (word == ":solve" || word == ":prove") {
      ask(word == ":solve" ? Question::Kind::solve : Question::Kind::prove, line, end);
    } else if (word == ":reset" && rest.empty()) {
      reader_ = Reader();
    } else if ((word == ":help" || word == "help") && rest.empty()) {
      print(prompt_help);
    } else if (word.starts_with(':')) {
      throw bad_usage("there is no command " + word + "; try :help");
    } else if (lacks_colon(ascii_lowercase(word), rest)) {
      throw bad_usage("a command begins with a colon: write :" + ascii_lowercase(word) + (rest.empty() ? "" : " ") +
                      rest);
    } else {
      ask(Question::Kind::qe, line, 0);
    }
  }

 private:
  // `solve + 1 > 0` is about a variable.
  static bool lacks_colon(const std::string& word, const std::string& rest) {
    if (word == "reset") return rest.empty();
    return (word == "solve" || word == "prove") && rest.find_first_of("<>=*/^+;") != 0 && !rest.starts_with("- ") &&
           !rest.starts_with("!=");
  }

  // Statement by statement, since each answer is the `ans` of the next.
  void ask(Question::Kind kind, const std::string& line, std::size_t from) {
    Source source = decode_source("<prompt>", line.substr(from));
    source.first_column += static_cast<long>(from);
    for (const Source& statement : split_statements(source)) {
      for (const Query& query : read_statements(reader_, statement, invocation_.settings)) {
        const Formula answer = report_answer(invocation_, {kind, query}, reader_.symbols(), cache_);
        if (kind == Question::Kind::qe) reader_.define("ans", answer);
      }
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
      prompt.obey(*line);
    } catch (const std::exception&) {
      report_error(invocation, current_error());
    }
  }
  return 0;
}

}  // namespace thom::cli
