#include "lang/text/escapes.hpp"

#include <algorithm>
#include <charconv>

#include "lang/text/unicode.hpp"

namespace thom {
namespace {

constexpr std::string_view hexadecimal_digits = "0123456789abcdef";

// Text that looks like an escape is escaped in turn: %7c becomes %257c, which becomes %25257c, and so on.
bool begins_with_smt_escape(std::string_view text) {
  if (!text.starts_with('%')) return false;
  for (text.remove_prefix(1); text.starts_with("25");) text.remove_prefix(2);
  return text.starts_with("7c") || text.starts_with("5c");
}

// Likewise `and` becomes `and%`, which becomes `and%%`.
bool has_standard_stem(std::string_view text) {
  return is_standard_smt_symbol(text.substr(0, text.find_last_not_of('%') + 1));
}

bool begins_with_qepcad_byte(std::string_view text) {
  return text.starts_with("Zx") && text.size() >= 4 &&
         text.substr(2, 2).find_first_not_of(hexadecimal_digits) == std::string_view::npos;
}

char byte_of(std::string_view digits) {
  return static_cast<char>(16 * hexadecimal_digits.find(digits[0]) + hexadecimal_digits.find(digits[1]));
}

}  // namespace

std::string hexadecimal(char byte) {
  const auto value = static_cast<unsigned char>(byte);
  return {hexadecimal_digits[value / 16], hexadecimal_digits[value % 16]};
}

bool is_standard_smt_symbol(std::string_view symbol) {
  return is_among(" true false not => and or xor = distinct ite + - * / < <= > >= ", symbol);
}

std::string to_smt_symbol(std::string_view name) {
  std::string symbol;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const bool needs_escape = name[i] == '|' || name[i] == '\\' || begins_with_smt_escape(name.substr(i));
    symbol += needs_escape ? "%" + hexadecimal(name[i]) : std::string{name[i]};
  }
  return has_standard_stem(symbol) ? symbol + '%' : symbol;
}

std::string from_smt_symbol(std::string_view symbol) {
  if (symbol.ends_with('%') && has_standard_stem(symbol)) symbol.remove_suffix(1);
  std::string name;
  while (!symbol.empty()) {
    const bool is_escape = begins_with_smt_escape(symbol);
    name += is_escape ? byte_of(symbol.substr(1)) : symbol[0];
    symbol.remove_prefix(is_escape ? 3 : 1);
  }
  return name;
}

std::string to_qepcad_name(std::string_view name) {
  if (name.empty()) return "Zx00";  // no name holds a null byte
  const bool is_keyword = name == "TRUE" || name == "FALSE";
  std::string spelling;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const char c = name[i];
    const bool is_plain = i == 0 ? is_ascii_letter(c) && !is_keyword : is_ascii_letter(c) || is_digit(c);
    // A Z of the name must not begin an escape together with what follows it.
    const char next = i + 1 < name.size() ? name[i + 1] : '0';
    const bool misleads = c == 'Z' && (next == 'Z' || (!is_ascii_letter(next) && !is_digit(next)) ||
                                       begins_with_qepcad_byte(name.substr(i)));
    spelling += c == '_' ? "ZZ" : is_plain && !misleads ? std::string{c} : "Zx" + hexadecimal(c);
  }
  return spelling;
}

std::string from_qepcad_name(std::string_view spelling) {
  std::string name;
  for (std::string_view rest = spelling; !rest.empty();) {
    const std::size_t size = rest.starts_with("ZZ") ? 2 : begins_with_qepcad_byte(rest) ? 4 : 1;
    const char c = size == 2 ? '_' : size == 4 ? byte_of(rest.substr(2)) : rest[0];
    if (c != '\0') name += c;
    rest.remove_prefix(size);
  }
  bool is_text = true;
  for (std::string_view rest = name; is_text && !rest.empty(); rest.remove_prefix(first_character(rest).size)) {
    is_text = first_character(rest).code >= '\t';
  }
  return is_text && to_qepcad_name(name) == spelling ? name : std::string(spelling);
}

std::string unescaped_literal(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\\' || at + 1 == text.size()) {
      plain += text[at];
      continue;
    }
    unsigned byte = 0;
    const std::string_view digits = text.substr(++at + 1).substr(0, 2);
    const bool is_byte = (text[at] == 'x' || text[at] == '.') && digits.size() == 2 &&
                         std::from_chars(digits.begin(), digits.end(), byte, 16).ptr == digits.end();
    plain += is_byte ? static_cast<char>(byte) : text[at];
    at += is_byte ? 2 : 0;
  }
  return plain;
}

}  // namespace thom
