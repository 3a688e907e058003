// z3's command line, as far as its clients use it.
#pragma once

#include "cli/command.hpp"

namespace thom::cli {

struct Z3Arguments {
  std::vector<Operand> inputs;
  bool asks_version = false, shows_models = false, shows_statistics = false;
  double total_seconds = 0, check_seconds = 0;
  long megabytes = 0;
  std::string commands;  // a set-option for each key=value that has an effect
};

// Throws a usage error for a flag that is not known.
Z3Arguments z3_arguments(const std::vector<Operand>& operands);

// In the form that clients match.
std::string z3_version();

}  // namespace thom::cli
