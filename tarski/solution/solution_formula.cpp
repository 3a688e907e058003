#include "tarski/solution/solution_formula.hpp"

#include <algorithm>

#include "algebra/effort.hpp"
#include "tarski/solution/minimise.hpp"
#include "tarski/solution/tabulate.hpp"

namespace thom {

Formula solution_formula(const OrderedProblem& problem, const TruthTree& tree, Projector& projector) {
  if (tree.is_leaf()) return Formula::constant(tree.truth());
  const SolutionSet set{tree, problem.free_count(), problem.assumption()};
  const Work start = effort_spent();
  Formula best = minimal_formula(tabulate(set, {}, Lifting::partial, projector));

  // The problem's own polynomials often describe the set better than derivatives do.
  std::set<Polynomial> own;
  for (const Polynomial& p : problem.polynomials()) {
    if (index_of(p.main_variable()) < set.dimension) own.insert(p);
  }
  if (best.atom_count() > 2 && (set.dimension > 1 || !own.empty())) {
    finishes_within(10 * millisecond + 2 * (effort_spent() - start), [&] {
      best = std::min(best, minimal_formula(tabulate(set, own, Lifting::full, projector)), is_shorter);
    });
  }
  return problem.in_original_variables(best);
}

}  // namespace thom
