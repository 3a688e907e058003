#include "lang/source.hpp"

#include <algorithm>

#include "lang/text/unicode.hpp"

namespace thom {
namespace {

std::size_t line_start(std::string_view text, std::size_t offset) { return text.substr(0, offset).rfind('\n') + 1; }

// The line around the offset, with nothing in it that a terminal would act on, and a caret below.
std::string excerpt_at(std::string_view text, std::size_t offset) {
  constexpr std::size_t reach = 70;
  const std::size_t start = line_start(text, offset);
  const std::size_t end = std::min(text.find('\n', offset), text.size());
  std::size_t at = offset - std::min(offset - start, reach);
  while (at < offset && first_character(text.substr(at)).size == 0) ++at;

  std::string line = at > start ? "..." : "";
  std::size_t indent = line.size();
  while (at < std::min(end, offset + reach)) {
    const Character next = first_character(text.substr(at));
    append_utf8(line, next.code < ' ' || (next.code >= 0x7F && next.code < 0xA0) ? U' ' : next.code);
    indent += at < offset;
    at += std::max<std::size_t>(next.size, 1);
  }
  return "  " + line + (at < end ? "..." : "") + "\n  " + std::string(indent, ' ') + "^";
}

}  // namespace

Position position_in(const Source& source, std::size_t offset) {
  const std::string_view before = std::string_view(source.text).substr(0, offset);
  const std::size_t start = line_start(before, offset);
  return {source.first_line + std::ranges::count(before, '\n'),
          (start == 0 ? source.first_column : 1) + static_cast<long>(character_count(before.substr(start)))};
}

InputError::InputError(std::string file, std::string cause)
    : std::runtime_error(file + ": " + cause), file(std::move(file)), cause(std::move(cause)) {}

InputError::InputError(const Source& source, Position position, std::string cause)
    : std::runtime_error(source.name + ":" + std::to_string(position.line) + ":" + std::to_string(position.column) +
                         ": " + cause),
      file(source.name),
      line(position.line),
      column(position.column),
      cause(std::move(cause)) {}

InputError::InputError(const Source& source, std::size_t offset, std::string cause)
    : InputError(source, position_in(source, offset), std::move(cause)) {
  excerpt = excerpt_at(source.text, std::min(offset, source.text.size()));
}

std::string InputError::render() const { return excerpt.empty() ? what() : what() + ("\n" + excerpt); }

}  // namespace thom
