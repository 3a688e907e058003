#include "api/output/numbers.hpp"

#include <algorithm>

#include "lang/write.hpp"
#include "tarski/reduce/root_forms.hpp"

namespace thom {
namespace {

bool is_nearer_to_zero(const Real& value, const Rational& size) {
  return compare(value, size) < 0 && compare(value, -size) > 0;
}

bool is_tiny(const Real& value, int digits) {
  const Rational limit = digits < 4 ? Rational(1, 2 * pow(Integer(10), digits)) : Rational(1, 10'000);
  return digits > 0 && is_nearer_to_zero(value, limit) && compare(value, Real()) != 0;
}

// The number of zeros between the point and the first other digit of a tiny number.
int leading_zeros(const Real& value) {
  const auto has_zeros = [&](int count) { return is_nearer_to_zero(value, Rational(1, pow(Integer(10), count))); };
  int too_many = 1;
  while (has_zeros(too_many)) too_many *= 2;
  int zeros = too_many / 2;
  for (int step = zeros / 2; step > 0; step /= 2) zeros += has_zeros(zeros + step) ? step : 0;
  return zeros;
}

}  // namespace

std::string rounded_text(const Real& value, int digits) {
  if (!is_tiny(value, digits)) return decimal(value, digits);
  const std::string plain = decimal(value, leading_zeros(value) + digits);
  const std::size_t first = plain.find_first_not_of("-0.");
  std::string mantissa = plain.substr(first, digits);
  if (digits > 1) mantissa.insert(1, ".");
  return (plain[0] == '-' ? "-" : "") + mantissa + "e-" + std::to_string(first - plain.find('.'));
}

std::string rounded_decimal(const Real& value, int digits) {
  return decimal(value, is_tiny(value, digits) ? leading_zeros(value) + digits : digits);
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
  return rounded_text(value, digits) + " (root of " + write(code.polynomial, symbols) + ", Thom code " +
         signs_text(code.signs) + ")";
}

std::optional<std::string> radical_text(const AlgebraicNumber& number, const Symbols& symbols) {
  const Polynomial& p = number.code.polynomial;
  if (number.value.rational() != nullptr || p.term_count() > 3) return std::nullopt;
  const ExplicitTerm term = explicit_number(number);
  return term.radicand ? std::optional(write(term, p.main_variable(), symbols)) : std::nullopt;
}

std::string number_text(const AlgebraicNumber& number, const Symbols& symbols, int digits) {
  const std::optional<std::string> radical = radical_text(number, symbols);
  return number_text(number.value, number.code, symbols, digits) + (radical ? " = " + *radical : "");
}

Json number_json(const Real& value, const ThomCode& code, const Symbols& symbols, int digits) {
  const int places = is_tiny(value, digits) ? leading_zeros(value) + std::min(digits, digits_of_a_double) : 0;
  Json json = Json::object().set("decimal", decimal(value, std::max(digits, places)));
  if (const Rational* exact = value.rational()) return json.set("rational", exact->to_string());
  return json.set("polynomial", write(code.polynomial, symbols)).set("thom_code", signs_text(code.signs));
}

}  // namespace thom
