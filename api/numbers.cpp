#include "api/numbers.hpp"

#include "lang/write.hpp"

namespace thom {

AlgebraicNumber root_number(const Polynomial& minimal, long index) {
  const Variable x = minimal.main_variable();
  if (minimal.degree(x) == 1) {
    return {{minimal, {Sign::positive}}, 1, Rational(-minimal.constant_term(), minimal.leading_integer())};
  }
  SamplePoint point;
  const Real value = roots_over(minimal, x, point).value().at(index - 1).value;
  point.push(x, value);
  AlgebraicNumber number{{minimal, {}}, index, value};
  for (Polynomial p = minimal.derivative(x); !p.is_zero(); p = p.derivative(x)) {
    number.code.signs.push_back(sign_at(p, point));
  }
  return number;
}

Formula defining_formula(const AlgebraicNumber& number) {
  Polynomial p = number.code.polynomial;
  const Variable x = p.main_variable();
  std::vector<Formula> conditions{Formula::atom(p, Relation::equal)};
  for (const Sign sign : number.code.signs) {
    p = p.derivative(x);
    conditions.push_back(Formula::atom(p, only(sign)));
  }
  return Formula::all_of(std::move(conditions));
}

std::string signs_text(std::span<const Sign> signs) {
  std::string text;
  for (const Sign sign : signs) {
    if (!text.empty()) text += ' ';
    text += "-0+"[to_int(sign) + 1];
  }
  return text;
}

std::string number_text(const Real& value, const ThomCode& code, const Symbols& symbols, int digits) {
  if (const Rational* exact = value.rational()) return exact->to_string();
  return decimal(value, digits) + " (root of " + write(code.polynomial, symbols) + ", Thom code " +
         signs_text(code.signs) + ")";
}

Json number_json(const Real& value, const ThomCode& code, const Symbols& symbols, int digits) {
  Json json = Json::object().set("decimal", decimal(value, digits));
  if (const Rational* exact = value.rational()) return json.set("rational", exact->to_string());
  return json.set("polynomial", write(code.polynomial, symbols)).set("thom_code", signs_text(code.signs));
}

}  // namespace thom
