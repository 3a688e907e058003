#pragma once

#include <deque>
#include <set>
#include <string>
#include <vector>

#include "lang/read/fault.hpp"

namespace thom {

// Keeps every text that a reader has been given, since definitions, faults and warnings point into them.
class Diagnostics {
 public:
  std::string_view keep(Source plain) { return sources_.emplace_back(std::move(plain)).text; }

  // The fault with its file, line and column.
  InputError located(const Fault& fault) const;

  // Of these warnings only the first for each cause is kept, and none that has been given before.
  void report(const std::vector<Warning>& warnings);
  std::vector<std::string> take_warnings() { return std::exchange(messages_, {}); }

 private:
  std::deque<Source> sources_;
  std::set<std::pair<const char*, std::string>> given_;
  std::vector<std::string> messages_;
};

}  // namespace thom
