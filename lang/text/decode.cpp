// From the bytes of a file to UTF-8 text.
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <system_error>

#include "lang/limits.hpp"
#include "lang/source.hpp"
#include "lang/text/unicode.hpp"

namespace thom {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::size_t width;
  bool big_endian;

  char32_t unit(std::string_view bytes, std::size_t at) const {
    char32_t code = 0;
    for (std::size_t i = 0; i < width; ++i) {
      code = (code << 8U) | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    return code;
  }
};

// By the byte-order mark, or by how much of the beginning is then ASCII.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  constexpr WideEncoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
  for (const WideEncoding& encoding : encodings) {
    if (bytes.size() >= encoding.width && encoding.unit(bytes, 0) == 0xFEFF) return encoding;
  }
  for (const WideEncoding& encoding : encodings) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.width, 256);
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i) {
      const char32_t code = encoding.unit(bytes, i * encoding.width);
      ascii += code >= '\t' && code < 0x7F;
    }
    if (2 * ascii > units) return encoding;
  }
  return std::nullopt;
}

std::optional<std::string> from_wide(std::string_view bytes, WideEncoding encoding) {
  if (bytes.size() % encoding.width != 0) return std::nullopt;
  const auto is_surrogate = [](char32_t code, char32_t half) { return (code & ~0x3FFU) == half; };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += encoding.width) {
    char32_t code = encoding.unit(bytes, at);
    if (encoding.width == 2 && is_surrogate(code, 0xD800) && at + 2 < bytes.size()) {
      const char32_t low = encoding.unit(bytes, at += 2);
      if (!is_surrogate(low, 0xDC00)) return std::nullopt;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (low & 0x3FFU);
    }
    if (code > 0x10FFFF || is_surrogate(code, 0xD800) || is_surrogate(code, 0xDC00)) return std::nullopt;
    append_utf8(text, code);
  }
  return text;
}

// UTF-8 where the bytes are that, and Windows-1252 elsewhere: files that several editors have touched hold both.
std::string from_narrow(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string(bytes);
  constexpr std::u32string_view from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string text;
  while (!bytes.empty()) {
    Character next = first_character(bytes);
    if (next.size == 0) {
      const auto byte = static_cast<unsigned char>(bytes[0]);
      next = {byte < 0xA0 ? from_0x80[byte - 0x80] : char32_t{byte}, 1};
    }
    append_utf8(text, next.code);
    bytes.remove_prefix(next.size);
  }
  return text;
}

void unify_line_ends(std::string& text) {
  constexpr std::string_view ends[] = {"\r\r\n", "\r\n", "\r", "\u0085", "\u2028", "\u2029"};
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = std::string_view(text).substr(at);
    const auto* end = std::end(ends);
    if (rest[0] == '\r' || rest[0] == '\xC2' || rest[0] == '\xE2') {
      end = std::ranges::find_if(ends, [&](std::string_view candidate) { return rest.starts_with(candidate); });
    }
    at += end == std::end(ends) ? 1 : end->size();
    text[kept++] = end == std::end(ends) ? rest[0] : '\n';
  }
  text.resize(kept);
}

InputError too_large(const std::string& name) {
  return {name, "the input is larger than the limit of " + std::to_string(limits::input_bytes >> 20U) + " MB"};
}

InputError unreadable(const std::string& name, int error) {
  if (error == EISDIR) return {name, "this is a folder, not a file"};
  return {name, "cannot read it: " + std::generic_category().message(error)};
}

}  // namespace

bool is_wide_text(std::string_view bytes) { return wide_encoding(bytes).has_value(); }

Source decode_source(std::string name, std::string_view bytes) {
  if (bytes.size() > limits::input_bytes) throw too_large(name);
  const auto wide = wide_encoding(bytes);
  std::optional<std::string> text = wide ? from_wide(bytes, *wide) : from_narrow(bytes);
  if (!text) throw InputError(name, "this is not text, or its UTF-16 or UTF-32 is damaged");
  if (text->starts_with("\uFEFF")) text->erase(0, "\uFEFF"sv.size());
  while (!text->empty() && (text->back() == '\x1A' || text->back() == '\0')) text->pop_back();  // DOS's end of file
  const auto is_binary = [](char c) { return c >= '\0' && c < '\t'; };
  if (text->starts_with("%PDF-") || std::ranges::any_of(*text, is_binary)) {
    throw InputError(name, "this is a binary file, not text");
  }
  unify_line_ends(*text);
  return {std::move(name), std::move(*text)};
}

Source load_source(const std::string& path) {
  const bool standard = path == "-";
  const std::string name = standard ? "<stdin>" : path;
  const int file = standard ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) throw unreadable(name, errno);
  std::string bytes;
  int error = 0;
  while (error == 0 && bytes.size() <= limits::input_bytes) {
    char block[1 << 15];
    const ssize_t count = read(file, block, sizeof block);
    if (count == 0) break;
    if (count > 0) bytes.append(block, count);
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (!standard) close(file);
  if (error != 0) throw unreadable(name, error);
  return decode_source(name, bytes);
}

}  // namespace thom
