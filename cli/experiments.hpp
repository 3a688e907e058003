// --tune and --trace, which are for those who work on the engines.
#pragma once

#include "cli/command.hpp"

namespace thom::cli {

// Applies both options to the whole process, and says whether either asked for anything. Throws a usage error.
bool set_up_experiments(const Invocation& invocation);

bool asks_for_tuning_table(const Invocation& invocation);
// A line for each row, with the values that --tune has given.
std::string tuning_table_text(bool as_json);

}  // namespace thom::cli
