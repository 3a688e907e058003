#pragma once

#include <functional>
#include <span>

#include "tarski/search/satisfy.hpp"

namespace thom::search {

// A model, or none for an unsatisfiable formula.
using Answer = std::optional<Model>;

struct Conclusion {
  Answer answer;
};

struct Method {
  std::string name;
  std::function<std::optional<Conclusion>()> run;  // gives nothing if the method gives up
  double share = 1;
  Work delay = 0;
};

// The first answer in a race of the methods, of which at least one never gives up.
Decision first_answer(std::span<const Method> methods, const SearchOptions& options);

}  // namespace thom::search
