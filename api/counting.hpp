#pragma once

#include <string>
#include <vector>

#include "api/question.hpp"

namespace thom {

// How many solutions there are in the named variables, or by default in all that are free. The other free variables
// are the question's parameters. Throws Error if a name is not that of a free variable.
Question count_question(Query query, const std::vector<std::string>& unknowns, const Symbols& symbols);

}  // namespace thom
