// The cell engines with no simplifier, rewriting or race in front, and an exact comparison of answers.
#pragma once

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/cad/cad.hpp"
#include "tarski/cad/decomposition.hpp"
#include "tarski/covering/covering.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/solution/solution_formula.hpp"

namespace thom {

// In the order in which the variables are bound.
inline OrderedProblem plainly_ordered(const Formula& formula, const Formula& assumption, Projector& projector) {
  const Formula distinct = with_distinct_blocks(formula, first_unused_variable(formula && assumption)).formula;
  std::vector<Variable> order;
  for (const auto& block : order_problem(distinct, assumption).blocks)
    order.insert(order.end(), block.begin(), block.end());
  return {distinct, assumption, order, projector};
}

// Without an operator, by covering.
inline Formula plain_elimination(const Formula& formula, std::optional<ProjectionOperator> kind, int jobs = 1) {
  Projector projector;
  CellCounter counter;
  const OrderedProblem problem = plainly_ordered(formula, {}, projector);
  const TruthTree tree =
      kind ? solve_by_cad(problem, *kind, jobs, projector, counter) : solve_by_covering(problem, projector, counter);
  return solution_formula(problem, tree, projector);
}

inline GenericFormula plain_generic_elimination(const Formula& formula, std::optional<ProjectionOperator> kind,
                                                const Formula& assumption = {}) {
  Projector projector;
  CellCounter counter;
  const OrderedProblem problem = plainly_ordered(formula, assumption, projector);
  const GenericTree tree = kind ? solve_generically_by_cad(problem, *kind, 1, projector, counter)
                                : solve_generically_by_covering(problem, projector, counter);
  return generic_formula(problem, tree, projector);
}

// Compares at a point of every cell, boundaries included.
inline bool agree_everywhere(const Formula& a, const Formula& b) {
  if (a == b) return true;
  const Formula same = equivalence(a, b);
  return std::ranges::all_of(decompose(same, free_variables(same)).cells, &DecompositionCell::truth);
}

}  // namespace thom
