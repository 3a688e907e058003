// How the readers report bad input among themselves. The outermost call turns a fault into an InputError.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "lang/limits.hpp"
#include "lang/source.hpp"
#include "lang/text/unicode.hpp"

namespace thom {

struct Fault : std::runtime_error {
  Fault(std::string_view where, const std::string& cause) : std::runtime_error(cause), where(where.data()) {}

  bool is_in(const Source& source) const {
    return !std::less()(where, source.text.data()) && !std::less()(source.text.data() + source.text.size(), where);
  }
  // A fault that lies elsewhere is shown at the start of the source.
  InputError in(const Source& source) const {
    return {source, is_in(source) ? static_cast<std::size_t>(where - source.text.data()) : 0, what()};
  }

  const char* where;
  bool is_unsupported = false;  // the input may be valid, but needs another theory or passes a limit
};

// Input that is read, but perhaps not as it was meant.
struct Warning {
  std::string_view where;
  std::string cause;
};

inline Fault unsupported(std::string_view where, const std::string& cause) {
  Fault fault(where, cause);
  fault.is_unsupported = true;
  return fault;
}

// A piece of the input for a message, in backquotes, shortened and on one line.
inline std::string quoted(std::string_view text) {
  std::string shown = "`";
  for (int count = 0; count < 40 && first_character(text).code >= ' '; ++count) {
    const std::size_t size = first_character(text).size;
    shown += text.substr(0, size);
    text.remove_prefix(size);
  }
  return shown + (text.empty() ? "`" : "...`");
}

// One level of recursion, for as long as it lives.
class NestingLevel {
 public:
  NestingLevel(long& depth, std::string_view where) : depth_(depth) {
    if (depth >= limits::nesting) refuse(where);
    ++depth;
  }
  NestingLevel(const NestingLevel&) = delete;
  NestingLevel& operator=(const NestingLevel&) = delete;
  ~NestingLevel() { --depth_; }

 private:
  [[noreturn]] static void refuse(std::string_view where) {
    throw unsupported(where, "this is nested deeper than the limit of " + std::to_string(limits::nesting) + " levels");
  }

  long& depth_;
};

}  // namespace thom
