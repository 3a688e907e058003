#include "cli/commands/prompt.hpp"

#include "cli/commands/help.hpp"
#include "cli/commands/prompt_line.hpp"
#include "cli/commands/questions.hpp"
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
    ":reduce a*x > b --for x       any command of thom, with its options\n"
    ":minimize x + y; x*y = 1      a semicolon parts the operands\n"
    ":load FILE                    read a file as if it were typed\n"
    ":help COMMAND                 what a command does; `:help commands` lists them\n"
    ":reset                        forget definitions and assumptions\n"
    ":quit                         or Ctrl-D; Ctrl-C cancels a query\n"
    "A line goes on after an operator, an open bracket or a backslash.\n";

class Prompt {
 public:
  explicit Prompt(Invocation invocation) : session_(std::move(invocation)), cache_(session_.settings.database) {}

  void obey(const std::string& line) {
    const std::size_t start = line.find_first_not_of(" \t\n");
    if (start == std::string::npos) return;
    const std::size_t end = std::min(line.find_first_of(" \t\n(", start), line.size());
    const std::string word = line.substr(start, end - start);
    const std::size_t next = line.find_first_not_of(" \t\n", end);
    const std::string rest = next == std::string::npos ? "" : line.substr(next);
    const Command* command = word.starts_with(':') ? find_command(word.substr(1)) : nullptr;
    session_.reader->begin_question();
    if (word == ":reset" && rest.empty()) {
      *session_.reader = Reader();
    } else if ((word == ":help" || word == "help") && (rest.empty() || rest == "commands")) {
      print(rest.empty() ? std::string(prompt_help) : help_text(nullptr));
    } else if (word == ":load") {
      load(rest);
    } else if (command != nullptr) {
      run(*command, std::string(end, ' ') + line.substr(end));
    } else if (word.starts_with(':')) {
      throw bad_usage("there is no command " + word + "; try :help");
    } else if (lacks_colon(ascii_lowercase(word), rest) &&
               detect_syntax(decode_source("<prompt>", line)) == Syntax::thom) {
      throw bad_usage("a command begins with a colon: write :" + ascii_lowercase(word) + (rest.empty() ? "" : " ") +
                      rest);
    } else {
      ask(Question::Kind::qe, decode_source("<prompt>", line), session_);
    }
  }

 private:
  // `solve + 1 > 0` is about a variable.
  static bool lacks_colon(const std::string& word, const std::string& rest) {
    if (word == "reset") return rest.empty();
    return is_among(" solve prove reduce minimize maximize plot load certify ", word) &&
           rest.find_first_of("<>=*/^+;") != 0 && !rest.starts_with("- ") && !rest.starts_with("!=");
  }

  void load(const std::string& path) {
    if (path.empty()) throw bad_usage(":load takes the name of a file");
    const bool is_quoted =
        path.size() > 2 && path.front() == path.back() && (path.front() == '"' || path.front() == '\'');
    const Source source = load_source(is_quoted ? path.substr(1, path.size() - 2) : path);
    ask(Question::Kind::qe, source, session_, detect_syntax(source) != Syntax::thom);
  }

  void run(const Command& command, const std::string& line) {
    const bool takes_files = is_among(" verify batch db smt qepcad help ", command.name);
    PromptLine parsed = parse_prompt_line(line, command);
    Invocation invocation{.command = &command, .given = session_.given, .reader = session_.reader};
    std::vector<const char*> arguments;
    arguments.reserve(parsed.options.size());
    for (const std::string& option : parsed.options) arguments.push_back(option.c_str());
    parse_arguments(arguments, invocation);
    if (invocation.has("--help")) return print(help_text(&command));
    warn_of_idle_options(invocation);

    const bool takes_one = is_among(" qe reduce solve prove count ", command.name);
    const bool at_commas = !takes_one && !is_among(" plot cad certify ", command.name);
    const std::vector<std::string> operands =
        takes_files ? split(parsed.rest, ' ') : operands_in(parsed.rest, at_commas);
    if (takes_one && !operands.empty()) {
      const auto kind = static_cast<Question::Kind>(choice_of(command.name, question_words, "the command"));
      const bool is_quoted = parsed.rest[parsed.rest.find_first_not_of(" \t\n")] == '\'';
      for (const std::string& text : is_quoted ? operands : std::vector{parsed.rest})
        ask(kind, decode_source("<prompt>", text), invocation);
      return;
    }
    for (const std::string& operand : operands) invocation.operands.push_back({operand, !takes_files});
    if (operands.empty() && is_among(" smt qepcad ", command.name))
      throw bad_usage("at the prompt, this command takes a file");
    command.run(invocation);
  }

  // Statement by statement, since each answer is the `ans` of the next.
  void ask(Question::Kind kind, const Source& source, const Invocation& invocation, bool is_foreign = false) {
    Reader& reader = *session_.reader;
    is_foreign = is_foreign || detect_syntax(source) == Syntax::mathematica;
    for (const Source& part : is_foreign ? std::vector{source} : split_statements(source)) {
      for (const Query& query : (is_foreign ? read_queries : read_statements)(reader, part, invocation.settings)) {
        const Question question = question_about(kind, query, reader.symbols(), invocation);
        std::optional<Cache> own;
        if (invocation.settings.database != session_.settings.database) own.emplace(invocation.settings.database);
        const Formula answer = report_answer(invocation, question, reader.symbols(), own ? *own : cache_);
        if (question.kind == Question::Kind::qe || question.kind == Question::Kind::reduce)
          reader.define("ans", answer);
      }
    }
  }

  const Invocation session_;
  Cache cache_;
};

// An empty line ends the input whatever it lacks.
std::optional<std::string> read_input(LineEditor& editor) {
  std::optional<std::string> input = editor.read_line(false);
  const auto goes_on = [&] {
    if (!input->ends_with('\\') || input->ends_with("/\\"))
      return !input->starts_with(":load") && is_unfinished(*input);
    input->pop_back();
    return true;
  };
  while (input && goes_on()) {
    const std::optional<std::string> more = editor.read_line(true);
    if (more.value_or("").empty()) break;
    input->append("\n").append(*more);
  }
  return input;
}

}  // namespace

int run_prompt(const Invocation& invocation) {
  handle_signals(OnInterrupt::survive);
  print_aside(std::string("thom ") + version() + ". Type a formula, or :help.\n");
  LineEditor editor;
  Prompt prompt(invocation);
  for (std::optional<std::string> input;; input.reset()) {
    try {
      input = read_input(editor);
      if (!input || *input == ":quit" || *input == "quit" || *input == "exit") return 0;
      interrupt_flag() = false;
      prompt.obey(*input);
    } catch (const OutputError& error) {
      complain(error.message);
    } catch (const std::exception&) {
      if (input) report_error(invocation, current_error());
    }
  }
}

}  // namespace thom::cli
