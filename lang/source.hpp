// Input text, and errors that point into it.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace thom {

struct Source {
  std::string name;  // for messages: a path, "<stdin>" or "<formula>"
  std::string text;  // UTF-8, with lines that end in \n
  long first_line = 1;
  long first_column = 1;
};

// Takes UTF-8, UTF-16, UTF-32 or Windows-1252, and any line ends. Throws InputError on binary or oversized input.
Source decode_source(std::string name, std::string_view bytes);

// Whether these first bytes of an input are UTF-16 or UTF-32.
bool is_wide_text(std::string_view bytes);

// Reads and decodes a file, or standard input for "-". Throws InputError if that fails.
Source load_source(const std::string& path);

struct Position {
  long line;
  long column;
};

Position position_in(const Source& source, std::size_t offset);

// what() is "file:line:column: cause", or "file: cause" for a fault of the whole input.
class InputError : public std::runtime_error {
 public:
  InputError(std::string file, std::string cause);
  InputError(const Source& source, std::size_t offset, std::string cause);

  // what(), then the line and a caret under the column; no final newline.
  std::string render() const;

  std::string file;
  long line = 0;    // from 1; 0 for the whole input
  long column = 0;  // from 1, in characters
  std::string cause;
  std::string excerpt;  // the line, shortened if it is long, and the caret below it

 private:
  InputError(const Source& source, Position position, std::string cause);
};

}  // namespace thom
