#include "lang/text/unicode.hpp"

#include <algorithm>
#include <optional>

namespace thom {
namespace {

constexpr bool between(char32_t c, char32_t low, char32_t high) { return low <= c && c <= high; }
constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

bool is_invisible(char32_t c) {
  return c == 0xAD || c == 0x34F || c == 0x61C || between(c, 0x200B, 0x200F) || between(c, 0x202A, 0x202E) ||
         c == 0x2060 || c == 0x2061 || between(c, 0x2066, 0x2069) || between(c, 0xFE00, 0xFE0F) || c == 0xFEFF;
}

bool is_wide_space(char32_t c) {
  return c == 0xA0 || c == 0x1680 || between(c, 0x2000, 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000;
}

// Each style of Unicode's Mathematical Alphanumeric Symbols lists its alphabet in the same order.
std::optional<char32_t> plain_italic(char32_t c) {
  constexpr char32_t latin = 0x1D400;
  constexpr char32_t greek = 0x1D6A8;
  if (c == 0x210E) return U'h';
  if (between(c, latin, latin + 3 * 52 - 1)) {  // bold, italic, and both
    const char32_t letter = (c - latin) % 52;
    return letter < 26 ? U'A' + letter : U'a' + letter - 26;
  }
  if (between(c, greek, greek + 3 * 58 - 1)) {
    const char32_t letter = (c - greek) % 58;
    if (letter < 25 && letter != 17) return U'Α' + letter;
    if (between(letter, 26, 50)) return U'α' + letter - 26;
  }
  return std::nullopt;
}

void append_plain(std::string& text, char32_t c) {
  constexpr std::string_view ligatures[] = {"ff", "fi", "fl", "ffi", "ffl", "st", "st"};
  if (is_invisible(c)) return;
  if (is_wide_space(c)) {
    text += ' ';
  } else if (between(c, 0x2010, 0x2015) || c == U'−') {
    text += '-';
  } else if (between(c, 0xFB00, 0xFB06)) {
    text += ligatures[c - 0xFB00];
  } else if (between(c, 0xFF01, 0xFF5E)) {
    text += static_cast<char>(c - 0xFF01 + '!');
  } else if (c == U'’' || c == U'′') {
    text += '\'';
  } else {
    append_utf8(text, plain_italic(c).value_or(c));
  }
}

}  // namespace

Character first_character(std::string_view text) {
  if (text.empty()) return {0, 0};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return {0, 0};
  char32_t code = lead & (0xFFU >> (size + 1));
  for (std::size_t i = 1; i < size; ++i) {
    if (!is_continuation(text[i])) return {0, 0};
    code = (code << 6U) | (static_cast<unsigned char>(text[i]) & 0x3FU);
  }
  constexpr char32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  if (code < least[size] || code > 0x10FFFF || between(code, 0xD800, 0xDFFF)) return {0, 0};
  return {code, size};
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> tail) | (code >> (6 * tail)));
  for (unsigned i = tail; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

std::size_t character_count(std::string_view text) {
  return text.size() - std::ranges::count_if(text, is_continuation);
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

std::string ascii_lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

bool is_among(std::string_view words, std::string_view word) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    if (words[at - 1] == ' ' && words[at + word.size()] == ' ') return true;
  }
  return false;
}

bool is_letter(char32_t c) {
  if (c < 0xC0) return is_ascii_letter(c) || c == U'µ';
  constexpr char32_t negating_stroke = 0x338;
  if (c == U'×' || c == U'÷' || c == negating_stroke) return false;
  if (between(c, 0x2B0, 0x2FF) || between(c, 0x1D2C, 0x1DBF)) return false;  // raised letters, as in exponents
  if (between(c, 0x2000, 0x303F)) return between(c, 0x2080, 0x2089) || between(c, 0x2090, 0x209C) || c == U'ℓ';
  return !between(c, 0xE000, 0xFFFF) && !between(c, 0x1F000, 0x1FFFF);
}

std::string untypeset(std::string_view text, std::string_view quotes, char comment) {
  if (is_ascii(text)) return std::string(text);
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const Character first = first_character(text);
    std::size_t size = std::max<std::size_t>(first.size, 1);
    if (first.size > 1) {
      append_plain(plain, first.code);
    } else {
      if (text[0] == comment || quotes.find(text[0]) != std::string_view::npos) {
        size = std::min(text.find(text[0] == comment ? '\n' : text[0], 1), text.size() - 1) + 1;
      }
      plain += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return plain;
}

}  // namespace thom
