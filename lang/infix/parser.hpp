#pragma once

#include <functional>
#include <optional>
#include <unordered_set>

#include "lang/infix/expression.hpp"
#include "lang/read/fault.hpp"
#include "lang/read/tokens.hpp"

namespace thom {

// Precedence climbing over the tokens. Every function throws Fault on bad input.
class InfixParser {
 public:
  // What earlier statements have made of a name. It tells `f(x)` from `a(x + 1)`.
  enum class Role { unknown, value, function };
  using RoleOf = std::function<Role(const std::string&)>;

  InfixParser(std::string_view text, Dialect dialect, RoleOf role_of);

  // The statement that the text holds, if any. A semicolon ends it.
  // In an assumption, `a, b > 0` speaks of both.
  std::optional<InfixStatement> statement(bool is_assumed = false);
  // Whether the word has a meaning of its own in this statement, such as `xor`, since it is no variable there.
  bool is_keyword(std::string_view word);
  // As much as makes one expression.
  Expression expression() { return operand(lowest); }
  // The text from the first token that is not yet used.
  std::string_view rest() const { return {token_.text.data(), token_.text.size() + after_.size()}; }

  std::vector<Warning> warnings;

 private:
  enum Level {
    lowest,
    iff,
    implies,
    disjunction,
    exclusion,
    conjunction,
    negation,
    comparison,
    sum,
    product,
    sign,
    power
  };

  Token advance();
  bool accept(Token::Kind kind);
  bool at_name() const { return token_.is_name(); }
  std::string_view name();
  std::string_view gap() const;
  [[noreturn]] void expected(const std::string& what) const;
  void close(const Token& open);
  void check_bracketed_names();
  void check_double_sign();

  Expression operand(Level level);
  bool at_keyword(std::string_view word) {
    return token_.text == word && token_.kind == Token::Kind::name && is_keyword(word);
  }
  std::optional<InfixStatement> declaration();
  Level level_of_operator();
  void extend(Expression& left, Level level);
  void add_factor(Expression& product);
  Expression primary();
  Expression bracket(const Token& open);
  Expression conditional();
  Expression listed_names(Expression first);
  Expression named(const Token& word);
  Expression call(const Token& word);
  Expression::Sequel sequel() const;
  bool at_counting_quantifier() const;
  Expression quantifier();

  Dialect dialect_;
  RoleOf role_of_;
  std::string_view whole_;
  std::optional<std::unordered_set<std::string_view>> variables_;  // the words that stand where only a variable can
  bool is_assumed_ = false, has_compounds_ = false, may_index_ = false;
  long series_depth_ = 0, bracket_depth_ = 0;
  Token previous_;
  Token token_;
  std::string_view after_;
  long depth_ = 0;
  std::unordered_set<std::string_view> plain_names_;  // in this statement
  std::vector<std::string_view> bracketed_names_;     // those with a bracket right after them
};

}  // namespace thom
