// Satisfiability without quantifiers. Nothing here eliminates, so the elimination engines may call it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/effort.hpp"
#include "runtime/progress.hpp"
#include "tarski/search/model.hpp"

namespace thom {

struct SearchOptions {
  int jobs = 1;
  ProgressSink progress;
};

struct Decision {
  std::optional<Model> model;  // none if the formula is unsatisfiable
  std::string engine;          // that found the answer
};

// Easy formulas are decided on the calling thread; the others by a race. A model has been checked by evaluation.
Decision satisfy(const Formula& formula, const SearchOptions& options = {});

inline bool is_satisfiable(const Formula& formula) { return satisfy(formula).model.has_value(); }

}  // namespace thom
