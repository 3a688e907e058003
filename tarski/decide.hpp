// Satisfiability of any formula, with an exact model of its free variables.
#pragma once

#include "tarski/search/satisfy.hpp"

namespace thom {

// Quantifiers may occur anywhere. A model has been checked by evaluation, on the formula itself if it has no
// quantifiers, and otherwise on what was left once they were removed.
Decision decide(const Formula& formula, const SearchOptions& options = {});

}  // namespace thom
