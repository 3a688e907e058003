#pragma once

#include "cli/command.hpp"

namespace thom::cli {

// Gives the exit status.
int run_smtlib_script(const Source& script, const Invocation& invocation);

}  // namespace thom::cli
