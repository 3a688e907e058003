// A race of methods for one satisfiability problem.
#pragma once

#include <vector>

#include "runtime/race.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom::search {

// None for an unsatisfiable formula.
using MaybeModel = std::optional<Model>;

// What a method finds unless it gives up.
struct Conclusion {
  MaybeModel model;
};

using Method = Attempt<Conclusion>;

// At least one of the methods never gives up.
Decision first_answer(std::vector<Method> methods, const SearchOptions& options);

}  // namespace thom::search
