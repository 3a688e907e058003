// What a command gives that is no Question, and so is not cached.
#pragma once

#include <string>

#include "api/output/json.hpp"

namespace thom {

struct Report {
  std::string text;            // without the last newline
  Json json = Json::object();  // what the command adds to the usual members
  std::string warning;         // if there is one

  void add_line(const std::string& line) { text += text.empty() ? line : "\n" + line; }
};

}  // namespace thom
