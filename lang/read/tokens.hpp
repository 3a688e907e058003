// The words of the three syntaxes. Their grammars share one source file, because Boost.Spirit is slow to compile.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "algebra/rational.hpp"

namespace thom {

// QEPCAD's formulas have the formula language's operators, but no keywords, functions or exponent notation.
enum class Dialect { thom, qepcad };

struct Token {
  // clang-format off
  enum class Kind : std::uint8_t {
    end, number, name, quoted_name, superscript,
    open, close, comma, semicolon, dot, defined_as, element_of,
    plus, minus, times, divide, power, radical, relation, root,
    truth, falsity, negation, conjunction, disjunction, implies, implied_by, iff, exists, forall, let, assume
  };
  // clang-format on
  Kind kind = Kind::end;
  Relation relation = Relation::never;
  std::string_view text;

  bool is_name() const { return kind == Kind::name || kind == Kind::quoted_name; }
  bool begins_factor() const {
    return is_name() || kind == Kind::number || kind == Kind::open || kind == Kind::radical;
  }
  bool is_defining_sign() const { return kind == Kind::defined_as || relation == Relation::equal; }
};

// Take the next token off the text, after any space and comments. They throw Fault.
Token next_token(std::string_view& rest, Dialect dialect);
// The same for the formula language, but a character that begins no token is skipped.
Token next_readable_token(std::string_view& rest);

struct SmtToken {
  enum class Kind : std::uint8_t { end, open, close, number, symbol, keyword, string };
  Kind kind;
  std::string_view text;
};

SmtToken next_smt_token(std::string_view& rest);

// Whether the formula language reads this as one name, such as x or x[1], rather than as a keyword or as several
// tokens.
bool is_plain_name(std::string_view text);

// Digits with an optional fraction and exponent, as in 12, .5 or 1.5e-3.
bool is_numeral(std::string_view text);
// Exact. Throws Fault past the limit on digits.
Rational numeral_value(std::string_view numeral);

}  // namespace thom
