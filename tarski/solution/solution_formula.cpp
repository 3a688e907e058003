#include "tarski/solution/solution_formula.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "tarski/solution/length.hpp"
#include "tarski/solution/minimise.hpp"
#include "tarski/solution/tabulate.hpp"

namespace thom {

Formula solution_formula(const OrderedProblem& problem, const TruthTree& tree, Projector& projector) {
  if (tree.is_leaf()) return Formula::constant(tree.truth());
  const SolutionSet set{tree, problem.free_count(), problem.assumption()};
  const Work start = effort_spent();
  const TruthTable table = tabulate(set, {}, Lifting::partial, projector);
  Formula best = minimal_formula(table);
  const Work first_effort = effort_spent() - start;

  const auto try_with = [&](const std::set<Polynomial>& polynomials) {
    const auto atoms = static_cast<Work>(best.atom_count());
    if (atoms <= 1) return;
    finishes_within(std::min(atoms * atoms, Work{300}) * millisecond + first_effort / 4, [&] {
      best = std::min(best, minimal_formula(tabulate(set, polynomials, Lifting::full, projector)), is_shorter);
    });
  };
  // The problem's own polynomials often describe the set better than derivatives do.
  std::set<Polynomial> own;
  for (const Polynomial& p : problem.polynomials()) {
    if (index_of(p.main_variable()) < set.dimension) own.insert(p);
  }
  const std::vector<Polynomial> used = polynomials_of(best);
  const auto is_short = [&](const TruthTable::Row& row) { return row.signs.size() < table.polynomials.size(); };
  if (std::ranges::any_of(table.rows, is_short)) try_with({used.begin(), used.end()});
  const std::size_t own_count = own.size();
  own.insert(used.begin(), used.end());
  if (own_count > 0 && own.size() > used.size()) try_with(own);
  return problem.in_original_variables(best);
}

}  // namespace thom
