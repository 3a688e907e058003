// What is typed at the prompt, before any formula in it is read.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace thom::cli {

// Whether a bracket is open, or the text ends in an operator.
bool is_unfinished(std::string_view text);

// The options of a command, and the rest of the line. In the rest, the options have become spaces, so that columns in
// messages stay right.
struct PromptLine {
  std::vector<std::string> options;
  std::string rest;
};
PromptLine parse_prompt_line(std::string line, const Command& command);

// The operands are parted by semicolons, and by commas outside brackets if `at_commas`. Or all are in apostrophes.
std::vector<std::string> operands_in(std::string_view rest, bool at_commas);

}  // namespace thom::cli
