#include "lang/infix/foreign.hpp"

#include <algorithm>
#include <initializer_list>

#include "lang/text/unicode.hpp"

namespace thom {

std::string foreign_syntax_hint(std::string_view statement) {
  const auto has_any = [&](std::initializer_list<std::string_view> signs) {
    return std::ranges::any_of(signs, [&](std::string_view sign) {
      for (std::size_t at = statement.find(sign); at != std::string_view::npos; at = statement.find(sign, at + 1)) {
        if (at == 0 || !is_ascii_letter(sign[0]) || !is_ascii_letter(statement[at - 1])) return true;
      }
      return false;
    });
  };
  if (has_any({"\\forall", "\\exists", "\\frac", "\\le", "\\ge", "\\ne", "\\land", "\\lor", "\\wedge", "\\vee",
               "\\sqrt", "\\cdot", "\\in", "\\alpha", "\\Rightarrow"})) {
    return "; this looks like LaTeX, where thom has `forall x. x/2 <= sqrt(a) and b > 0` for `\\forall x\\, "
           "\\frac{x}{2} \\leq \\sqrt{a} \\land b > 0`";
  }
  if (has_any({"QuantifierElimin", "&E", "&A", "&and", "&or", "&implies", "RegularChains", "SolveTools",
               "SemiAlgebraic", "solve({", "solve([", "with(", "exists(", "forall("})) {
    return "; this looks like Maple, where thom has `exists x. x^2 = a and x > 0` for `&E([x]), (x^2 = a) &and (x > "
           "0)`, and `thom reduce` for `solve`";
  }
  if (has_any({"rlqe", "rlcad", "rlset", "load_package", "ex(", "all("})) {
    return "; this looks like Redlog, where thom has `forall x. exists y. x < y` for `rlqe all(x, ex(y, x < y))`";
  }
  return "";
}

}  // namespace thom
