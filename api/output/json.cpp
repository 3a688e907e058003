#include "api/output/json.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "lang/text/unicode.hpp"

namespace thom {
namespace {

// Outside strings, `space` says what stands between two characters, given the number of brackets around that place.
std::string respaced(std::string_view text, const char* (*space)(char before, char after, int depth)) {
  std::string result;
  int depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (!in_string) {
      if (c == ' ') continue;
      if (!result.empty()) result += space(result.back(), c, depth);
      depth += int{c == '{' || c == '['} - int{c == '}' || c == ']'};
    }
    result += c;
    if (c == '\\') result += text[++at];
    if (c == '"') in_string = !in_string;
  }
  return result;
}

}  // namespace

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

Json Json::in_full(double value) {
  if (!std::isfinite(value)) return {};
  std::array<char, 32> buffer;
  return verbatim({buffer.begin(), std::to_chars(buffer.begin(), buffer.end(), value).ptr});
}

std::string Json::compact_text() const {
  return respaced(text_, [](char /*before*/, char /*after*/, int /*depth*/) { return ""; });
}

std::string Json::text_in_lines() const {
  const auto space = [](char before, char after, int depth) {
    if (depth == 1 && after == '}') return "\n";
    if (depth == 1 && (before == '{' || before == ',')) return "\n  ";
    if (depth == 2 && after == '{' && before != ':') return "\n    ";
    if (depth == 2 && before == '}' && after == ']') return "\n  ";
    return before == ',' || before == ':' ? " " : "";
  };
  return respaced(text_, space) + "\n";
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
