// What lets reading go on after a faulty statement: where it ends, and what later statements may have lost by it.
#pragma once

#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "lang/read/tokens.hpp"

namespace thom {

// Takes the text up to and with the next semicolon that is in no comment or quoted name, or else all of it.
std::string_view take_statement(std::string_view& rest);

// The tokens of any text. A character that begins none is skipped.
std::vector<Token> readable_tokens(std::string_view text);

// A guess that errs on the safe side: a query that may depend on the statement must not be answered.
struct Damage {
  bool is_query = true;
  bool affects_all = false;  // it may have held an assumption, or a definition of an unknown name
  std::vector<std::string> defined_names;
};

Damage damage_of(std::string_view faulty_statement);

// The words that stand somewhere else than their place as a function, or as `xor`, `if`, `then`, `else` or `complex`.
std::unordered_set<std::string_view> words_used_as_variables(std::string_view statement);

}  // namespace thom
