#pragma once

#include "cli/command.hpp"

namespace thom::cli {

// What `thom` does on a terminal.
int run_prompt(const Invocation& invocation);

}  // namespace thom::cli
