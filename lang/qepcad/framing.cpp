#include "lang/qepcad/framing.hpp"

#include <algorithm>

#include "lang/text/unicode.hpp"

namespace thom {

void skip_blank(std::string_view& rest) {
  while (true) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n\v\f"), rest.size()));
    if (!rest.starts_with('#')) return;
    rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
  }
}

std::size_t bracketed_size(std::string_view text) {
  long depth = 0;
  for (std::size_t i = 0; i < text.size() && text[0] == '['; ++i) {
    depth += int{text[i] == '['} - int{text[i] == ']'};
    if (depth == 0) return i + 1;
  }
  return std::string_view::npos;
}

std::size_t description_size(std::string_view text) {
  const std::size_t balanced = bracketed_size(text);
  if (balanced != std::string_view::npos || !text.starts_with('[') || text.find(']') == std::string_view::npos)
    return balanced;
  return text.find(']') + 1;
}

std::size_t prenex_formula_size(std::string_view text) {
  long depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '#') i = std::min(text.find('\n', i), text.size() - 1);
    depth += int{text[i] == '['} - int{text[i] == ']'};
    const bool is_in_number =
        (i + 1 < text.size() && is_digit(text[i + 1])) || (depth > 0 && i > 0 && is_digit(text[i - 1]));
    if (text[i] == '.' && !is_in_number) return i + 1;
  }
  return std::string_view::npos;
}

}  // namespace thom
