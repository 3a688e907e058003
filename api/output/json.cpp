#include "api/output/json.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "lang/text/unicode.hpp"

namespace thom {

Json::Json(std::string_view text) : text_("\"") {
  constexpr std::string_view hex = "0123456789abcdef";
  while (!text.empty()) {
    const std::size_t length = first_character(text).size;
    const auto first = static_cast<unsigned char>(text[0]);
    if (length == 0) {
      text_ += "\\ufffd";
    } else if (first == '\n') {
      text_ += "\\n";
    } else if (first < 0x20) {
      text_.append("\\u00").append({hex[first / 16], hex[first % 16]});
    } else {
      if (first == '"' || first == '\\') text_ += '\\';
      text_ += text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  text_ += '"';
}

Json::Json(double value) {
  if (std::isfinite(value)) text_ = fixed_point(value, 6);
}

Json Json::verbatim(std::string text) {
  Json json;
  json.text_ = std::move(text);
  return json;
}

Json& Json::append(std::string_view items) {
  if (text_.size() > 2 && !items.empty()) text_.insert(text_.size() - 1, ", ");
  text_.insert(text_.size() - 1, items);
  return *this;
}

std::string fixed_point(double value, int digits) {
  std::array<char, 400> buffer;
  return {buffer.begin(), std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::fixed, digits).ptr};
}

}  // namespace thom
