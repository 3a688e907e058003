#include "cli/commands/prompt_line.hpp"

#include <algorithm>

#include "lang/infix/recovery.hpp"

namespace thom::cli {
namespace {

constexpr std::string_view spaces = " \t\n";

// The word from this place on, which may be in apostrophes or quotation marks. The place moves past it.
std::string take_word(std::string_view line, std::size_t& at) {
  at = std::min(line.find_first_not_of(spaces, at), line.size());
  std::string word;
  for (char quote = 0; at < line.size() && (quote != 0 || spaces.find(line[at]) == std::string_view::npos); ++at) {
    const bool opens = quote == 0 && (word.empty() || word.ends_with('=')) && (line[at] == '\'' || line[at] == '"');
    if (opens || line[at] == quote) {
      quote = opens ? line[at] : '\0';
    } else {
      word += line[at];
    }
  }
  return word;
}

}  // namespace

bool is_unfinished(std::string_view text) {
  using enum Token::Kind;
  const std::vector<Token> tokens = readable_tokens(text);
  if (tokens.empty()) return false;
  const auto depth = std::ranges::count(tokens, open, &Token::kind) - std::ranges::count(tokens, close, &Token::kind);
  const Token::Kind last = tokens.back().kind;
  const bool ends_in_operator =
      last == comma || last == dot || (last >= defined_as && last <= root) || (last >= negation && last <= iff);
  return depth > 0 || (depth == 0 && ends_in_operator);
}

PromptLine parse_prompt_line(std::string line, const Command& command) {
  PromptLine parsed;
  for (std::size_t at = 0; (at = line.find_first_not_of(spaces, at)) != std::string::npos;) {
    const std::size_t start = at;
    const std::string word = take_word(line, at);
    const std::string name = word.substr(0, word.find('='));
    const Option* option = line[start] == '-' && name != "-h" ? find_option(name, &command) : nullptr;
    // `x -e > 0` is a formula, and so is `a --b > 0`; a longer word after two hyphens is a misspelt option.
    const bool is_option = option != nullptr
                               ? name != "-e"
                               : line.compare(start, 2, "--") == 0 && name.size() > 4 &&
                                     name.find_first_not_of("-abcdefghijklmnopqrstuvwxyz") == std::string::npos;
    const bool introduces_formula = name == "-e" && line.compare(std::min(at + 1, line.size()), 1, "'") == 0;
    if (!is_option && !introduces_formula) continue;
    if (is_option) parsed.options.push_back(word);
    if (is_option && option != nullptr && !option->value.empty() && name == word)
      parsed.options.push_back(take_word(line, at));
    line.replace(start, at - start, at - start, ' ');
  }
  parsed.rest = std::move(line);
  return parsed;
}

std::vector<std::string> operands_in(std::string_view rest, bool at_commas) {
  std::vector<std::string> operands;
  if (const std::size_t first = rest.find_first_not_of(spaces);
      first != std::string_view::npos && rest[first] == '\'') {
    for (std::size_t at = 0; rest.find_first_not_of(spaces, at) != std::string_view::npos;)
      operands.push_back(take_word(rest, at));
    return operands;
  }
  const char* start = rest.data();
  const auto end_at = [&](const char* end) {
    const std::string operand(std::exchange(start, end + 1), end);
    if (operand.find_first_not_of(spaces) != std::string::npos)
      operands.push_back(operand.substr(operand.find_first_not_of(spaces)));
  };
  long depth = 0;
  for (const Token& token : readable_tokens(rest)) {
    depth += int{token.kind == Token::Kind::open} - int{token.kind == Token::Kind::close};
    at_commas = at_commas && token.kind != Token::Kind::exists && token.kind != Token::Kind::forall;
    if (token.kind == Token::Kind::semicolon || (at_commas && depth == 0 && token.kind == Token::Kind::comma))
      end_at(token.text.data());
  }
  end_at(rest.data() + rest.size());
  return operands;
}

}  // namespace thom::cli
