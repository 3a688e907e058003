#pragma once

#include <string>

#include "cli/command.hpp"

namespace thom::cli {

// Of the command, or for null of the whole program.
std::string help_text(const Command* command);

}  // namespace thom::cli
