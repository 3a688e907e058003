#include "lang/infix/expression.hpp"

#include <algorithm>

#include "lang/read/fault.hpp"
#include "lang/text/escapes.hpp"

namespace thom {

std::string spelled_name(std::string_view token) {
  std::string name;
  if (token.starts_with('"')) {
    for (std::size_t i = 1; i + 1 < token.size(); i += token[i] == '"' ? 2 : 1) name += token[i];
    return name;
  }
  if (token.ends_with("')")) return unescaped_literal(token.substr(8, token.size() - 10));  // SymPy's Symbol('x')
  name = token.substr(0, token.find('['));
  for (const char c : token.substr(name.size())) {
    const bool after_leading_zero = name.back() == '0' && name.size() > 2 && !is_digit(name.end()[-2]);
    if (is_digit(c) && after_leading_zero) name.pop_back();
    if (c > ' ') name += c;
  }
  return name;
}

void expect_arguments(const Expression& call, std::size_t wanted) {
  if (call.operands.size() == wanted) return;
  const bool split_number = call.operands.size() > wanted && call.operands.back().kind == Expression::Kind::number;
  throw Fault(call.text, quoted(call.text) + " takes " + std::to_string(wanted) +
                             (wanted == 1 ? " argument" : " arguments") + ", not " +
                             std::to_string(call.operands.size()) +
                             (split_number ? "; a decimal fraction is written with a point" : ""));
}

bool is_builtin_function(std::string_view word) {
  if (word.size() != 3 && word.size() != 4) return false;
  const std::string lower = ascii_lowercase(word);
  return lower == "abs" || lower == "min" || lower == "max" || lower == "sqrt";
}

std::string_view library_function(std::string_view word) {
  constexpr std::string_view names[] = {
      "diff",     "grad",     "jacobian",  "hessian", "det",      "trace",  "transpose",  "inverse", "identity",
      "charpoly", "dot",      "norm",      "hurwitz", "schur",    "posdef", "possemidef", "re",      "im",
      "conj",     "sin",      "cos",       "tan",     "cbrt",     "sum",    "prod",       "root",    "eq",
      "ne",       "rational", "real_root", "crootof", "realroot", "lambda"};
  const auto* found = std::ranges::find(names, ascii_lowercase(word));
  return found == std::end(names) || word == "lambda" ? std::string_view() : *found;
}

bool is_foreign_function(std::string_view word) {
  constexpr std::string_view names[] = {"sin",    "cos",    "tan",  "cot",  "sec",  "csc",  "asin", "acos",  "atan",
                                        "arcsin", "arccos", "sinh", "cosh", "tanh", "exp",  "log",  "log10", "log2",
                                        "arctan", "floor",  "ceil", "sgn",  "sign", "cbrt", "mod",  "ln"};
  return word.size() > 1 && std::ranges::find(names, ascii_lowercase(word)) != std::end(names);
}

}  // namespace thom
