// The syntax tree of the formula language and of QEPCAD's formulas. It points into the text that it was read from.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "algebra/sign.hpp"

namespace thom {

// Terms and formulas share one grammar, so a bracket needs no look-ahead; their sorts are checked later.
struct Expression {
  // clang-format off
  enum class Kind : std::uint8_t {
    number, raised_number, name,
    call,        // `text` names the function
    sum, opposite, product,
    reciprocal,  // a divisor, within a product
    power, radical,
    root,        // _root_ index polynomial
    chain,       // of comparisons
    truth, falsity, negation, conjunction, disjunction, implication, equivalence,
    // `text` is the quantifier. The operands are names, then any bound on them, then the body.
    quantifier
  };
  // clang-format on

  Kind kind;
  Relation link = Relation::never;  // in a chain, to the operand before; in a quantifier's bound, to the names
  std::string_view text;            // the token that errors point to
  std::vector<Expression> operands;
};

struct InfixStatement {
  enum class Kind { query, assumption, definition };
  Kind kind;
  std::string_view text;
  Expression body;
  std::string name;  // of a definition
  std::vector<std::string> parameters;
};

// The name that a token spells, which may be in quotation marks.
std::string spelled_name(std::string_view token);

// abs, min, max and sqrt, in any case.
bool is_builtin_function(std::string_view word);
// sin, exp and their like, which are never taken for variables.
bool is_foreign_function(std::string_view word);

}  // namespace thom
