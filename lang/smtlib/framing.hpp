#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lang/source.hpp"

namespace thom {

// Cuts the bytes of a dialogue after each complete command, so that a reply never waits for more input.
class CommandFramer {
 public:
  explicit CommandFramer(std::string name) : name_(std::move(name)) {}

  // The commands that these bytes complete, if any. Both throw InputError as decode_source() does.
  std::optional<Source> feed(std::string_view bytes);
  // What is left when the input ends.
  Source finish() { return take(pending_.size()); }

 private:
  Source take(std::size_t size);

  std::string name_;
  std::string pending_;
  Position next_{1, 1};
  long depth_ = 0;
  char inside_ = 0;  // what opened the string, quoted symbol or comment that the last byte is in
  bool is_wide_ = false;
};

}  // namespace thom
