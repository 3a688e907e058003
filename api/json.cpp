#include "api/json.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace thom {
namespace {

// The length of the UTF-8 sequence at the start of the text, or 0 if it is not valid (Unicode, table 3-7).
std::size_t sequence_length(std::string_view text) {
  const auto byte = [&](std::size_t at) { return at < text.size() ? static_cast<unsigned char>(text[at]) : 0; };
  const int lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  if (byte(1) < (lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80)) return 0;
  if (byte(1) > (lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf)) return 0;
  const std::size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (std::size_t at = 2; at < length; ++at) {
    if (byte(at) < 0x80 || byte(at) > 0xbf) return 0;
  }
  return length;
}

}  // namespace

Json::Json(std::string_view text) : text_("\"") {
  constexpr std::string_view hex = "0123456789abcdef";
  while (!text.empty()) {
    const std::size_t length = sequence_length(text);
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
