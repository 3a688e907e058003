// The syntax tree of the formula language and of QEPCAD's formulas. It points into the text that it was read from.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lang/query.hpp"

namespace thom {

// Terms and formulas share one grammar, so a bracket needs no look-ahead; their sorts are checked later.
struct Expression {
  // clang-format off
  enum class Kind : std::uint8_t {
    number, raised_number, name,
    call,        // `text` names the function
    list,        // a vector or a matrix; or, if `text` is a comma, names that share a comparison
    indexed,     // a name with indices that are terms
    sum, opposite, product,
    reciprocal,  // a divisor, within a product
    power, radical,
    root,        // _root_ index polynomial
    chain,       // of comparisons
    truth, falsity, negation, conjunction, exclusion, disjunction, implication, equivalence,
    conditional,  // if, then, and perhaps else
    // `text` is the quantifier. The operands are names, then any bound on them, then the body.
    quantifier
  };
  // clang-format on

  // What parts a factor, an argument or a summand from the one before. Only warnings depend on it.
  enum class Gap : std::uint8_t {
    operator_sign,  // or nothing to remark
    none,
    space,
    wide,           // several spaces, or a tab
    within_digits,  // a comma between two digits
    line,           // a line break before the sign
    indented_line
  };
  // What follows a name that is no function. `lone_bracket` holds a name or a number, so a product does not need it.
  enum class Sequel : std::uint8_t { other, touching_bracket, lone_bracket };

  bool is_signed_number() const {
    return kind == Kind::number || (kind == Kind::opposite && operands[0].kind == Kind::number);
  }
  bool begins_line() const { return gap == Gap::line || gap == Gap::indented_line; }

  Kind kind;
  Relation link = Relation::never;  // in a chain, to the operand before; in a quantifier's bound, to the names
  std::string_view text;            // the token that errors point to
  std::vector<Expression> operands;
  Gap gap = Gap::operator_sign;
  Sequel sequel = Sequel::other;
  bool is_bracketed = false;
  // Where the text does not tell: the built-in function of a call, in lower case; the variable that a name stands for;
  // "complex" for a quantifier over complex numbers.
  std::string_view word;
};

struct InfixStatement {
  enum class Kind { query, assumption, definition, declaration };
  Kind kind;
  std::string_view text;
  Expression body;
  std::string name;                     // of a definition; "complex" or "constant" for a declaration
  std::vector<std::string> parameters;  // or the names that are declared
  bool has_compounds = false;           // whether a value in it may be no real number

  // Of a query in Mathematica's syntax.
  std::optional<Query::Command::Kind> command;
  std::vector<Expression> variables;
  std::optional<Expression> objective;
};

// The name that a token spells: without its quotation marks, or with its indices in their shortest form.
std::string spelled_name(std::string_view token);
// The same for a name in an expression.
inline std::string name_in(const Expression& name) {
  return name.word.empty() ? spelled_name(name.text) : std::string(name.word);
}

// Throws Fault unless the call has that many arguments.
void expect_arguments(const Expression& call, std::size_t wanted);

// abs, min, max and sqrt, in any case.
bool is_builtin_function(std::string_view word);
// The further functions, in any case, whose names may also be variables. Gives the name in lower case, or nothing.
std::string_view library_function(std::string_view word);
// sin, exp and their like, which are never taken for variables.
bool is_foreign_function(std::string_view word);

}  // namespace thom
