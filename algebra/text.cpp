#include "algebra/text.hpp"

namespace thom {

std::string trace_text(Variable x) { return "x" + std::to_string(index_of(x)); }

std::string trace_text(Sign sign) { return {"-0+"[to_int(sign) + 1]}; }

std::string trace_text(const Polynomial& p) {
  constexpr long most_terms = 12, most_bits = 64;
  if (p.term_count() > most_terms || p.coefficient_bits() > most_bits) {
    return "<degree " + std::to_string(p.total_degree()) + ", " + std::to_string(p.term_count()) + " terms, " +
           std::to_string(p.coefficient_bits()) + " bits>";
  }
  std::string text;
  for (const Term& term : p.terms()) {
    const bool is_negative = term.coefficient.sign() == Sign::negative;
    text += text.empty() ? (is_negative ? "-" : "") : (is_negative ? " - " : " + ");
    std::string product = abs(term.coefficient).is_one() ? "" : abs(term.coefficient).to_string();
    for (const auto& [x, exponent] : term.powers) {
      product += (product.empty() ? "" : "*") + trace_text(x) + (exponent > 1 ? "^" + std::to_string(exponent) : "");
    }
    text += product.empty() ? "1" : product;
  }
  return text.empty() ? "0" : text;
}

}  // namespace thom
