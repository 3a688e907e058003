#include "tarski/solution/solution_formula.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/solution/length.hpp"
#include "tarski/solution/minimise.hpp"
#include "tarski/solution/tabulate.hpp"

namespace thom {
namespace {

// In the ordered variables.
Formula formula_of(const OrderedProblem& problem, const TruthTree& tree, bool is_generic, Projector& projector) {
  if (tree.is_leaf()) return Formula::constant(tree.truth());
  const SolutionSet set{tree, problem.free_count(), problem.assumption(), is_generic};
  const Work start = effort_spent();
  const TruthTable table = tabulate(set, {}, Lifting::partial, projector);
  Formula best = minimal_formula(table);
  THOM_TRACE(solution, "{} atoms from the boundaries", best.atom_count());
  const Work first_effort = effort_spent() - start;

  const auto try_with = [&](const std::set<Polynomial>& polynomials) {
    const auto atoms = static_cast<Work>(best.atom_count());
    if (atoms <= 1) return;
    const Work effort =
        std::min(atoms * atoms * tuned_work<"solution.retry_unit">(), tuned_work<"solution.retry_most">());
    finishes_within(
        effort + static_cast<Work>(tuned<"solution.retry_share">() * static_cast<double>(first_effort)), [&] {
          best = std::min(best, minimal_formula(tabulate(set, polynomials, Lifting::full, projector)), is_shorter);
          THOM_TRACE(solution, "{} atoms after a try with {} polynomials", best.atom_count(), polynomials.size());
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
  return best;
}

}  // namespace

Formula solution_formula(const OrderedProblem& problem, const TruthTree& tree, Projector& projector) {
  return problem.in_original_variables(formula_of(problem, tree, false, projector));
}

GenericFormula generic_formula(const OrderedProblem& problem, const GenericTree& generic, Projector& projector) {
  std::vector<Polynomial> exceptions;
  exceptions.reserve(generic.exceptions.size());
  for (const Polynomial& p : generic.exceptions) {
    exceptions.push_back(problem.in_original_variables(Formula::atom(p, Relation::equal)).polynomial());
  }
  return with_few_exceptions(problem.in_original_variables(formula_of(problem, generic.tree, true, projector)),
                             exceptions, problem.in_original_variables(problem.assumption()));
}

}  // namespace thom
