#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace thom {

struct Character {
  char32_t code;
  std::size_t size;  // in bytes; 0 if the text does not begin with valid UTF-8
};

Character first_character(std::string_view text);
void append_utf8(std::string& text, char32_t code);
std::size_t character_count(std::string_view text);
bool is_ascii(std::string_view text);
std::string ascii_lowercase(std::string_view text);
// `words` has a space before and after each word.
bool is_among(std::string_view words, std::string_view word);

constexpr bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii_letter(char32_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// Letters of any script, with their accents. The locale plays no part.
bool is_letter(char32_t c);

// Undoes typesetting: drops invisible characters, and makes spaces, dashes, ligatures, full-width forms and
// mathematical italics plain. Text between a pair of the `quotes` stays as it is; `comment` runs to the line's end.
std::string untypeset(std::string_view text, std::string_view quotes, char comment);

}  // namespace thom
