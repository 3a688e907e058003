#pragma once

#include "cli/command.hpp"

namespace thom::cli {

// What `thom FILE...` does: runs SMT-LIB scripts, and eliminates from anything else.
int run_files(const Invocation& invocation);

}  // namespace thom::cli
