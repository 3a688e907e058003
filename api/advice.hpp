// What a query that ran out of time tells its user.
#pragma once

#include <functional>
#include <string>

#include "api/question.hpp"

namespace thom {

// Such as "try --generic, or a value for a parameter".
std::string advice_after_time_out(const Question& question, const Settings& settings);

// The names of variables in a journal. The engines also make variables of their own, which get numbers.
std::function<std::string(unsigned)> journal_names(const Symbols& symbols);

}  // namespace thom
