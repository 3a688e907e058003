#include "lang/infix/expression.hpp"

#include <algorithm>

#include "lang/text/unicode.hpp"

namespace thom {

std::string spelled_name(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  std::string name;
  for (std::size_t i = 1; i + 1 < token.size(); i += token[i] == '"' ? 2 : 1) name += token[i];
  return name;
}

bool is_builtin_function(std::string_view word) {
  if (word.size() != 3 && word.size() != 4) return false;
  const std::string lower = ascii_lowercase(word);
  return lower == "abs" || lower == "min" || lower == "max" || lower == "sqrt";
}

bool is_foreign_function(std::string_view word) {
  constexpr std::string_view names[] = {"sin",    "cos",    "tan",  "cot",  "sec",  "csc",  "asin", "acos",  "atan",
                                        "arcsin", "arccos", "sinh", "cosh", "tanh", "exp",  "log",  "log10", "log2",
                                        "arctan", "floor",  "ceil", "sgn",  "sign", "cbrt", "mod",  "ln"};
  return word.size() > 1 && std::ranges::find(names, ascii_lowercase(word)) != std::end(names);
}

}  // namespace thom
