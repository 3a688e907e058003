// A decomposition gives the shortest formulas, where it is affordable. Pruning always gives something, and what it
// leaves may be much easier to decompose.
#include "tarski/strategy/shorten.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/polyhedra/project.hpp"
#include "tarski/rewrite/independent_parts.hpp"
#include "tarski/solution/length.hpp"
#include "tarski/solution/polish.hpp"
#include "tarski/solution/prune.hpp"
#include "tarski/strategy/order_race.hpp"

namespace thom {
namespace {

// A longer formula has more to gain.
Work effort_to_shorten(const Formula& formula) {
  const auto atoms = static_cast<double>(formula.atom_count());
  const double growing = static_cast<double>(tuned_work<"shorten.per_pair_of_atoms">()) * atoms * atoms;
  const auto most = static_cast<double>(tuned_work<"shorten.most">());
  return static_cast<Work>(std::min(static_cast<double>(tuned_work<"shorten.least">()) + growing, most));
}

Work part_of(Work effort, double part) { return static_cast<Work>(static_cast<double>(effort) * part); }

bool is_polyhedron(const Formula& formula) {
  return is_linear(formula) && std::ranges::all_of(conjuncts_of(formula), [](const Formula& part) {
           return part.is_atom() && part.relation() != Relation::not_equal;
         });
}

Formula by_cells_or_pruning(const Formula& formula, const Formula& assumption, Work effort, int jobs) {
  const long variables = std::ssize(free_variables(formula));
  const bool is_wide = variables > tuned_count<"shorten.most_variables">();
  const EliminationOptions cells{.engine = Engine::covering, .assumption = assumption, .jobs = jobs};
  Formula by_cells = formula, by_pruning = formula;
  const auto decompose = [&](const Formula& source, Work limit, Formula& result) {
    return finishes_within(limit, [&] { result = std::min(result, race_orders(source, cells).answer, is_shorter); });
  };
  const auto directly = [&] {
    // Nobody can read such an answer, and the cells of a plane are seldom far out of reach.
    if (variables <= 2 && formula.atom_count() > tuned_count<"shorten.unreadable_atoms">())
      return decompose(formula, tuned_work<"shorten.unreadable_in_plane">(), by_cells);
    return decompose(formula, is_wide ? part_of(effort, tuned<"shorten.wide_directly">()) : effort, by_cells);
  };
  const auto after_pruning = [&] {
    by_pruning = pruned(minimised_over_factors(formula), assumption, effort);
    const double left = static_cast<double>(by_pruning.atom_count()) / static_cast<double>(formula.atom_count());
    const Work limit = std::min(effort, effort_to_shorten(by_pruning));
    return left <= tuned<"shorten.worth_decomposing">() &&
           decompose(by_pruning, is_wide ? part_of(limit, tuned<"shorten.wide_after_pruning">()) : limit, by_pruning);
  };
  if (!within(tuned_work<"shorten.quick_try">(), directly).value_or(false)) {
    Pace pace = tuned_pace<"shorten.pruning">();
    if (is_wide) pace.delay = 0;
    const Runner runners[] = {{"by cells", directly}, {"by pruning", after_pruning, pace}};
    index_of_winner(runners, jobs);
  }
  return std::min(by_cells, by_pruning, is_shorter);
}

// A polyhedron needs an atom for each facet and no more, so linear programming finds the shortest formula.
Formula shortened_part(const IndependentPart& part, Work effort, int jobs) {
  for (const bool truth : {true, false}) {
    const Formula side = truth ? part.formula : !part.formula;
    if (!is_polyhedron(side)) continue;
    const Formula facets =
        within(effort, [&] { return without_redundant_atoms(side, part.assumption); }).value_or(side);
    Formula result = truth ? facets : !facets;
    if (result.is_constant() || is_polyhedron(part.assumption)) return result;
    return by_cells_or_pruning(result, part.assumption, effort, jobs);
  }
  return by_cells_or_pruning(part.formula, part.assumption, effort, jobs);
}

}  // namespace

Formula shortened(const Formula& formula, const EliminationOptions& options) {
  if (formula.is_constant()) return formula;
  const Work effort = effort_to_shorten(formula);
  std::vector<Formula> answers;
  const std::vector<IndependentPart> parts = independent_parts(formula, options.assumption);
  for (const IndependentPart& part : parts) {
    const double share = static_cast<double>(part.formula.atom_count()) / static_cast<double>(formula.atom_count());
    const Work own = std::ssize(parts) <= tuned_count<"shorten.few_parts">() ? effort_to_shorten(part.formula)
                                                                             : part_of(effort, share);
    answers.push_back(shortened_part(part, std::max(own, tuned_work<"shorten.least">()), options.jobs));
  }
  return formula.is_junction() ? formula.with_operands(std::move(answers)) : answers.front();
}

}  // namespace thom
