// A decomposition gives the shortest formulas, where it is affordable. Pruning always gives something, and what it
// leaves may be much easier to decompose.
#include "tarski/strategy/shorten.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "tarski/solution/length.hpp"
#include "tarski/solution/prune.hpp"
#include "tarski/strategy/order_race.hpp"

namespace thom {
namespace {

// A longer formula has more to gain.
Work effort_for(const Formula& formula) {
  const auto atoms = static_cast<Work>(std::min<std::size_t>(formula.atom_count(), 1000));
  return std::min((atoms * atoms + 4) * millisecond, 800 * millisecond);
}

}  // namespace

Formula shortened(const Formula& formula, const EliminationOptions& options) {
  if (formula.is_constant()) return formula;
  constexpr std::size_t most_variables_decomposed_at_once = 3;
  const bool is_wide = free_variables(formula).size() > most_variables_decomposed_at_once;
  const EliminationOptions cells{.engine = Engine::covering, .assumption = options.assumption, .jobs = options.jobs};
  const Work effort = effort_for(formula);
  Formula by_cells = formula, by_pruning = formula;
  const auto decompose = [&](const Formula& source, Work limit, Formula& result) {
    return finishes_within(limit, [&] { result = std::min(result, race_orders(source, cells).answer, is_shorter); });
  };
  const auto directly = [&] { return decompose(formula, is_wide ? effort / 8 : effort, by_cells); };
  const auto after_pruning = [&] {
    by_pruning = pruned(formula, options.assumption, effort);
    const bool has_gained = 4 * by_pruning.atom_count() <= 3 * formula.atom_count();
    return has_gained && decompose(by_pruning, effort_for(by_pruning) / (is_wide ? 2 : 1), by_pruning);
  };
  if (!within(2 * millisecond, directly).value_or(false)) {
    const Runner runners[] = {{"by cells", directly},
                              {"by pruning", after_pruning, {0.6, is_wide ? 0 : 5 * millisecond}}};
    index_of_winner(runners, options.jobs);
  }
  return std::min(by_cells, by_pruning, is_shorter);
}

}  // namespace thom
