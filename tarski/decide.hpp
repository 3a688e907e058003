// Satisfiability of any formula, with an exact model of its free variables.
#pragma once

#include "tarski/search/satisfy.hpp"

namespace thom {

// Quantifiers may occur anywhere. A model has been checked by evaluation, on the formula itself if it has no
// quantifiers, and otherwise on what was left once they were removed.
Decision decide(const Formula& formula, const SearchOptions& options = {});

// Whether the formula holds at these values of its free variables. With quantifiers, that takes a decision.
bool is_model(const Model& model, const Formula& formula, const SearchOptions& options = {});

}  // namespace thom
