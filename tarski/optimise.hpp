// The exact infimum or supremum of a term over the solutions of a formula.
#pragma once

#include <optional>
#include <vector>

#include "tarski/decide.hpp"
#include "tarski/eliminate.hpp"

namespace thom {

enum class Goal { minimum, maximum };

// The objective takes the value `value` wherever `graph` holds. For a polynomial p under constraints c, the graph is
// `c and value = p`; a term with division or roots has a longer one. Quantifiers may occur anywhere in it.
struct Objective {
  Formula graph;
  Variable value;
  Goal goal = Goal::minimum;
};

struct Optimum {
  enum class Kind { infeasible, unbounded, approached, attained };
  Kind kind;
  std::optional<AlgebraicNumber> bound;  // if approached or attained; a root in the objective's `value`
  std::optional<Model> point;            // if attained
};

// Over all free variables of the graph.
Optimum optimise(const Objective& objective, const SearchOptions& options = {});

// Formulas in the parameters, without quantifiers.
struct ParametricOptimum {
  Formula bound;       // also in the objective's `value`: holds where that is the finite infimum or supremum
  Formula attained;    // where the bound is attained
  Formula unbounded;   // where there are solutions, but no finite bound
  Formula infeasible;  // where there is no solution
};

// Over the free variables of the graph that are not parameters. An assumption speaks of the parameters only.
ParametricOptimum optimise(const Objective& objective, const std::vector<Variable>& parameters,
                           const EliminationOptions& options);

}  // namespace thom
