// MCSAT, the model-constructing satisfiability calculus, as in nlsat (Jovanović and de Moura, "Solving non-linear
// arithmetic", 2012). The variables get values one after another; where none is left for a variable, the reason is
// generalised to a cell and learnt as a clause. It is complete.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "tarski/search/model.hpp"

namespace thom::search {

struct McsatOptions {
  std::vector<Variable> order;         // of all the formula's variables, as they get their values
  bool propositions_first = false;     // decide the Boolean structure before any number
  bool prefer_ends = true;             // of intervals, as values
  std::map<Variable, Rational> hints;  // values to stay close to
};

// A model of the formula, which has no quantifiers, or none if it is unsatisfiable.
std::optional<Model> solve_by_mcsat(const Formula& formula, const McsatOptions& options);

}  // namespace thom::search
