// Spaces and line breaks mean nothing to the grammar, but they show where the writer had something else in mind: two
// comparisons that have run together into one chain, or one number that has come apart.
#pragma once

#include <vector>

#include "lang/infix/expression.hpp"
#include "lang/read/fault.hpp"

namespace thom {

// Throws Fault where nobody could mean the grammar's reading.
void check_spacing(const InfixStatement& statement, std::vector<Warning>& warnings);

}  // namespace thom
