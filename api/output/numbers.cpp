#include "api/output/numbers.hpp"

#include "lang/write.hpp"

namespace thom {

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
