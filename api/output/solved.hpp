// Solved forms for people and as JSON.
#pragma once

#include "api/output/json.hpp"
#include "lang/write.hpp"

namespace thom {

// The decimals of the indexed roots that are numbers, parted by commas; empty if there are none.
std::string root_decimals(const SolvedForm& form, int digits);

// The form as a list of cases, each with a condition on the parameters and a list of bounds; null if they are too many.
Json cases_json(const SolvedForm& form, const Symbols& symbols);

}  // namespace thom
