#include "lang/infix/recovery.hpp"

#include <algorithm>

#include "lang/infix/expression.hpp"
#include "lang/infix/warnings/words.hpp"
#include "lang/read/fault.hpp"

namespace thom {
namespace {

// `f := ...` and `f(x) = ...`, as other systems write a definition.
bool defines_without_let(const std::vector<Token>& tokens) {
  if (tokens.size() < 2 || !tokens[0].is_name()) return false;
  std::size_t at = 1;
  if (tokens[at].text == "(") {
    for (++at; at < tokens.size() && (tokens[at].is_name() || tokens[at].kind == Token::Kind::comma);) ++at;
    return at + 1 < tokens.size() && tokens[at].text == ")" && tokens[at + 1].is_defining_sign();
  }
  return tokens[at].kind == Token::Kind::defined_as;
}

}  // namespace

std::string_view take_statement(std::string_view& rest) {
  constexpr auto npos = std::string_view::npos;
  std::size_t at = 0;
  for (; at < rest.size() && rest[at] != ';'; ++at) {
    if (rest[at] == '#') at = std::min(rest.find('\n', at), rest.size() - 1);
    if (const std::size_t closing = rest[at] == '"' ? rest.find('"', at + 1) : npos; closing != npos) at = closing;
  }
  const std::string_view statement = rest.substr(0, at + 1);
  rest.remove_prefix(statement.size());
  return statement;
}

std::vector<Token> readable_tokens(std::string_view text) {
  std::vector<Token> tokens;
  for (Token token; (token = next_readable_token(text)).kind != Token::Kind::end;) tokens.push_back(token);
  return tokens;
}

std::unordered_set<std::string_view> words_used_as_variables(std::string_view statement) {
  using enum Token::Kind;
  const std::vector<Token> tokens = readable_tokens(statement);
  const auto has = [&](std::string_view word) { return std::ranges::count(tokens, word, &Token::text) > 0; };
  const bool has_conditional = has("if") && has("then");
  std::unordered_set<std::string_view> variables;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].kind != name) continue;
    const std::string_view word = tokens[i].text;
    const Token before = i > 0 ? tokens[i - 1] : Token(), after = i + 1 < tokens.size() ? tokens[i + 1] : Token();
    const bool precedes_operand = after.begins_factor() || after.kind == minus ||
                                  (after.kind >= truth && after.kind <= negation) || after.kind == exists ||
                                  after.kind == forall;
    const bool follows_operand = before.is_name() || before.kind == number || before.kind == close ||
                                 before.kind == superscript || before.kind == truth || before.kind == falsity;
    bool is_in_place = after.kind == open && (after.text.data() == word.end() || is_foreign_function(word));
    if (word == "xor") is_in_place = follows_operand && precedes_operand;
    if (word == "if") is_in_place = has_conditional && precedes_operand;
    if (word == "then" || word == "else") is_in_place = has_conditional && follows_operand && precedes_operand;
    if (word == "complex")
      is_in_place = after.is_name() && (before.kind == exists || before.kind == forall || before.kind == number ||
                                        before.text.starts_with('X'));
    if (!is_in_place) variables.insert(word);
  }
  return variables;
}

Damage damage_of(std::string_view faulty_statement) {
  const std::vector<Token> tokens = readable_tokens(faulty_statement);
  Damage damage;
  bool in_definition = false;
  if (defines_without_let(tokens)) damage.defined_names.push_back(spelled_name(tokens[0].text));
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    const Token next = i + 1 < tokens.size() ? tokens[i + 1] : Token();
    const bool leads = i == 0 && token.kind == Token::Kind::name && next.kind != Token::Kind::relation;
    const bool assumes = token.kind == Token::Kind::assume || (leads && stands_for_assume(token.text));
    const bool defines = token.kind == Token::Kind::let || (leads && stands_for_let(token.text));
    // A stray quotation mark may have hidden whole statements.
    const bool hides = token.kind == Token::Kind::quoted_name && token.text.find(';') != std::string_view::npos;
    if (i == 0) damage.is_query = !assumes && !defines;
    in_definition = in_definition || defines;
    damage.affects_all = damage.affects_all || assumes || hides || (defines && !next.is_name());
    if (defines && next.is_name()) damage.defined_names.push_back(spelled_name(next.text));
    if (in_definition && token.is_name() && next.is_defining_sign()) {
      damage.defined_names.push_back(spelled_name(token.text));
    }
  }
  return damage;
}

}  // namespace thom
