// Questions that set some variables apart.
#pragma once

#include <string>
#include <vector>

#include "api/question.hpp"

namespace thom {

// For the kinds that take one query and no term. For count and reduce the unknowns are the named variables, or by
// default all that are free, and the others are parameters. In place of qe, the query's own command is obeyed.
// Throws Error if a name is not that of a free variable.
Question question_about(Question::Kind kind, Query query, const std::vector<std::string>& unknowns,
                        const Symbols& symbols, const Settings& settings);

}  // namespace thom
