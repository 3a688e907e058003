#include "api/qepcad/dialogue.hpp"

#include <algorithm>
#include <memory>

#include "api/qepcad/problem.hpp"
#include "lang/qepcad/commands.hpp"
#include "lang/qepcad/framing.hpp"
#include "lang/read/fault.hpp"

namespace thom {
namespace {

using Effect = QepcadCommand::Effect;

const std::string qepcad_rule(55, '=');
constexpr std::string_view answer_banner = "\nAn equivalent quantifier-free formula:\n\n";
constexpr std::string_view end_banner = "\n=====================  The End  =======================\n\n";

std::size_t size_through(std::string_view text, char last) {
  return text.find(last) == std::string_view::npos ? text.find(last) : text.find(last) + 1;
}

// The input is kept, and so is a copy in which all that leaves the question as it is has become spaces. That copy is
// what is read, so messages have the right lines and columns.
class Dialogue {
 public:
  Dialogue(Settings settings, const QepcadChannels& channels)
      : settings_(std::move(settings)), channels_(channels), cache_(settings_.database) {
    settings_.from = Syntax::qepcad;
  }

  void run() {
    channels_.write(qepcad_rule + "\n" + qepcad_version() + "\n" + qepcad_rule + "\n");
    for (bool is_first = true; read_problem(is_first) && take_commands();) is_first = false;
  }

 private:
  enum class Phase { normalization, projection, choice, solution };

  // Up to the last complete line, since a word may go on.
  std::string_view arrived() const {
    return std::string_view(input_)
        .substr(0, has_ended_ ? input_.size() : std::max(input_.rfind('\n') + 1, at_))
        .substr(at_);
  }

  bool read_more() {
    if (has_ended_) return false;
    has_ended_ = !channels_.read(input_);
    if (at_ == 0 && (is_wide_text(input_) || input_.starts_with("\xEF\xBB\xBF"))) {
      while (!has_ended_) has_ended_ = !channels_.read(input_);
      input_ = decode_source("<stdin>", input_).text;
    }
    return true;
  }

  // Waits until the next part is whole, and takes it. Empty at the end of the input.
  std::string take(const std::function<std::size_t(std::string_view)>& size_of) {
    do {
      std::string_view rest = arrived();
      const std::size_t before = rest.size();
      skip_blank(rest);
      const std::size_t size = rest.empty() ? std::string_view::npos : size_of(rest);
      if (size == std::string_view::npos && !has_ended_) continue;
      at_ += before - rest.size() + std::min(size, rest.size());
      return std::string(rest.substr(0, size));
    } while (read_more());
    return "";
  }

  // With `is_kept`, what was taken since the last call belongs to the question.
  void settle(bool is_kept) {
    for (; settled_ < at_; ++settled_) {
      const char c = input_[settled_];
      if (is_kept || (static_cast<unsigned char>(c) & 0xC0U) != 0x80U) question_ += is_kept || c == '\n' ? c : ' ';
    }
  }

  Source source_of(const std::string& text) const {
    Source source = decode_source("<stdin>", text);
    source.first_line = first_line_;
    return source;
  }

  // Gives false if the change was refused on a terminal.
  bool change_question() {
    const std::size_t size = question_.size(), start = settled_;
    settle(true);
    try {
      problem_ = std::make_unique<QepcadProblem>(source_of(question_), settings_, cache_);
      is_answered_ = false;
      return true;
    } catch (const InputError& error) {
      if (!channels_.is_terminal || has_ended_) throw;
      channels_.write("\nError in the input: " + error.cause + "\n");
      question_.resize(size);
      settled_ = start;
      settle(false);
      return false;
    }
  }

  bool read_problem(bool is_first) {
    first_line_ = 1 + std::count(input_.begin(), input_.begin() + static_cast<long>(at_), '\n');
    question_.clear();
    settled_ = at_;
    channels_.write("Enter an informal description  between '[' and ']':\n");
    const std::string description = take([&](std::string_view text) {
      return !text.starts_with('[') ? text.size() : has_ended_ ? description_size(text) : bracketed_size(text);
    });
    if (description.empty() && (!is_first || channels_.is_terminal)) return false;
    if (description.starts_with('[')) {
      channels_.write("Enter a variable list:\n");
      std::string list = take([](std::string_view text) { return size_through(text, ')'); });
      std::ranges::replace_if(
          list, [](char c) { return c == '(' || c == ')' || (c >= 0 && c < ' '); }, ' ');
      variables_ = split(list, ',');
      channels_.write("Enter the number of free variables:\n");
      take([](std::string_view text) { return std::max<std::size_t>(text.find_first_not_of("0123456789"), 1); });
    }
    settle(true);
    if (!description.starts_with('[')) Reader().query(source_of(question_), Syntax::qepcad);  // which throws
    do {
      channels_.write("Enter a prenex formula:\n");
      take(prenex_formula_size);
    } while (!change_question());
    channels_.write("\n\n" + qepcad_rule + "\n");
    phase_ = Phase::normalization;
    return true;
  }

  void prompt() const {
    constexpr const char* names[] = {"Normalization", "Projection", "Choice", "Solution"};
    channels_.write(std::string("\nBefore ") + names[static_cast<int>(phase_)] +
                    (phase_ == Phase::projection ? " (" + variables_.back() + ")" : "") + " >\n");
  }

  std::string solution(char kind) {
    std::string text = problem_->solution(kind);
    if (channels_.write_statistics) channels_.write_statistics(std::exchange(problem_->statistics, ""));
    is_answered_ = true;
    return text;
  }

  // What has arrived already, after the spaces and the marks that end a command.
  std::string_view next_text() const {
    std::string_view rest = arrived();
    for (skip_blank(rest); rest.starts_with('&') || rest.starts_with('.'); skip_blank(rest)) rest.remove_prefix(1);
    return rest;
  }

  // Says whether another problem follows.
  bool take_commands() {
    while (true) {
      prompt();
      std::string word;
      do {
        word = take([](std::string_view text) {
          return text[0] == '[' ? 0 : std::max<std::size_t>(text.find_first_of(" \t\r\n[(.&"), 1);
        });
      } while (word == "&" || word == ".");
      settle_before(word.size());
      std::optional<bool> goes_on;
      try {
        goes_on = word.empty() ? leave(next_text().starts_with('[')) : obey(find_qepcad_command(word));
      } catch (const Fault& fault) {
        if (!channels_.is_terminal)
          throw InputError(source_of(question_ + word), source_of(question_).text.size(), fault.what());
        channels_.write(std::string("Error GETCID: ") + fault.what() + "\n");
        take_line();
      }
      settle(false);
      if (goes_on) return *goes_on;
    }
  }

  void settle_before(std::size_t size) {
    at_ -= size;
    settle(false);
    at_ += size;
  }

  std::string take_line() {
    std::string_view rest = arrived();
    const std::size_t start = std::min(rest.find_first_not_of(" \t"), rest.size());
    if (rest.substr(start).starts_with('[')) return take(bracketed_size);
    at_ += (rest = rest.substr(0, rest.find_first_of("&\n"))).size();
    return std::string(rest);
  }

  // A batch is answered even if it ends early.
  bool leave(bool has_next_problem) {
    if (!is_answered_ && !channels_.is_terminal) channels_.write(qepcad_last_words(solution('T')));
    return has_next_problem;
  }

  bool finish() {
    channels_.write(qepcad_last_words(solution('T')));
    return !channels_.is_terminal && next_text().starts_with('[');
  }

  // Nothing while the problem goes on.
  std::optional<bool> obey(const QepcadCommand& command) {
    if (command.name == "set-truth-value") return set_truth_value(), std::nullopt;
    if (command.effect == Effect::refused) throw command.refusal(command.name);
    const std::string argument = command.takes_line ? take_line() : "";
    switch (command.effect) {
      case Effect::assume:
        take([](std::string_view text) { return text[0] == '[' ? bracketed_size(text) : size_through(text, '\n'); });
        [[fallthrough]];
      case Effect::negate: change_question(); break;
      case Effect::next_problem: return leave(true);
      case Effect::quit:
        return command.name == "finish" ? finish() : leave(!channels_.is_terminal && next_text().starts_with('['));
      case Effect::solution: return extend(argument);
      case Effect::display: show(command, argument); break;
      case Effect::shortcut:
        settings_.warn(quoted(command.name) + " is ignored: the answer is exact without it");
        break;
      default: break;
    }
    if (command.name == "help" || command.name == "whatis") channels_.write(qepcad_help(split(argument, ' ')));
    if (command.name != "go" && command.name != "step") return std::nullopt;
    // A batch may go on with commands that change the question, and is answered at its end.
    const bool has_more = !channels_.is_terminal && !next_text().empty();
    if (phase_ == Phase::solution && !has_more) return finish();
    phase_ = static_cast<Phase>(std::min(static_cast<int>(phase_) + 1, static_cast<int>(Phase::solution)));
    return std::nullopt;
  }

  std::optional<bool> extend(const std::string& argument) {
    const char kind = argument.find('G') != std::string::npos   ? 'G'
                      : argument.find('E') != std::string::npos ? 'E'
                                                                : 'T';
    channels_.write(std::string(answer_banner) + solution(kind) + "\n\n");
    // The client of a batch looks for both banners around one answer.
    const bool ends_batch =
        !channels_.is_terminal && (next_text().starts_with("quit") || next_text().starts_with("finish"));
    if (!ends_batch) return std::nullopt;
    channels_.write(end_banner);
    take([](std::string_view text) { return text.find_first_of(" \t\r\n["); });
    return next_text().starts_with('[');
  }

  static CellIndex index_in(std::string text) {
    CellIndex index;
    std::ranges::replace_if(
        text, [](char c) { return !is_digit(c); }, ' ');
    for (const std::string& number : split(text, ' ')) index.push_back(number.size() > 9 ? 0 : std::stol(number));
    return index;
  }

  void show(const QepcadCommand& command, const std::string& argument) {
    if (phase_ == Phase::normalization) return channels_.write("Error GETCID: This command is not active here.\n");
    const std::optional<std::string> text = problem_->display(command.name, index_in(argument), variables_);
    text ? channels_.write(*text) : settings_.warn(quoted(command.name) + " is ignored: it shows QEPCAD's own data");
  }

  void set_truth_value() {
    const CellIndex index = index_in(take([](std::string_view text) { return size_through(text, ')'); }));
    const std::string truth = take([](std::string_view /*text*/) { return 1; });
    if (truth != "0" && truth != "1") throw Fault("", "the truth value of a cell is 0 or 1");
    if (!problem_->set_truth(index, truth == "1")) throw Fault("", "that is not an existing cell");
    is_answered_ = false;
  }

  Settings settings_;
  const QepcadChannels& channels_;
  Cache cache_;
  std::string input_, question_;
  std::size_t at_ = 0, settled_ = 0;  // in the input
  bool has_ended_ = false;
  long first_line_ = 1;
  std::vector<std::string> variables_;
  std::unique_ptr<QepcadProblem> problem_;
  Phase phase_ = Phase::normalization;
  bool is_answered_ = false;
};

}  // namespace

void hold_qepcad_dialogue(const Settings& settings, const QepcadChannels& channels) {
  Dialogue(settings, channels).run();
}

std::string qepcad_last_words(const std::string& answer) {
  return std::string(answer_banner) + answer + "\n\n" + std::string(end_banner);
}

std::string qepcad_version() { return std::string("QEPCAD   -   Version B 1.74, as spoken by thom ") + version(); }

}  // namespace thom
