#include "tarski/strategy/order_race.hpp"

#include <algorithm>
#include <map>
#include <random>

#include "lang/formula_walk.hpp"
#include "runtime/journal.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/block/shortcut.hpp"
#include "tarski/cad/cad.hpp"
#include "tarski/covering/covering.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/solution/solution_formula.hpp"
#include "tarski/strategy/claims.hpp"

namespace thom {
namespace {

using Order = std::vector<Variable>;

struct OrderRecipe {
  std::string_view name;
  OrderHeuristic heuristic;
  unsigned seed;  // 0 for the heuristic's own order; otherwise a shuffle of it that is not yet taken
  Pace (*pace)();
};

constexpr OrderRecipe recipes[] = {
    {"Brown's order", OrderHeuristic::brown, 0, tuned_pace<"order.brown">},
    {"order by trial projection", OrderHeuristic::trial_projection, 0, tuned_pace<"order.trial">},
    {"order by degree sums", OrderHeuristic::degree_sum, 0, tuned_pace<"order.degree_sum">},
    {"shuffled order 1", OrderHeuristic::trial_projection, 1, tuned_pace<"order.shuffle1">},
    {"shuffled order 2", OrderHeuristic::brown, 2, tuned_pace<"order.shuffle2">},
    {"shuffled order 3", OrderHeuristic::trial_projection, 3, tuned_pace<"order.shuffle3">},
    {"shuffled order 4", OrderHeuristic::degree_sum, 4, tuned_pace<"order.shuffle4">},
};

// Sorts each block by a key, keeping ties as they are.
template <class Key>
Order sorted_in_blocks(Order order, const OrderProblem& problem, Key key) {
  auto start = order.begin();
  for (const std::vector<Variable>& block : problem.blocks) {
    const auto end = start + static_cast<long>(block.size());
    std::ranges::stable_sort(start, end, {}, key);
    start = end;
  }
  return order;
}

Order shuffled(const Order& order, const OrderProblem& problem, std::minstd_rand& dice, unsigned reach) {
  std::map<Variable, unsigned long> place;
  for (std::size_t i = 0; i < order.size(); ++i) place[order[i]] = 4 * i + dice() % reach;
  return sorted_in_blocks(order, problem, [&](Variable x) { return place.at(x); });
}

class OrderRace {
 public:
  OrderRace(const Formula& formula, const EliminationOptions& options)
      : options_(options),
        blocks_(with_distinct_blocks(formula, first_unused_variable(formula && options.assumption))),
        problem_(order_problem(blocks_.formula, options.assumption)) {}

  Elimination run() {
    const bool has_choice =
        options_.order.empty() && std::ranges::any_of(problem_.blocks, [](auto& block) { return block.size() > 1; });
    const Engine main = options_.engine == Engine::automatic ? Engine::covering : options_.engine;
    // The order inside a block means little to the block engine, and each attempt would work out the same borders.
    const std::size_t most = main == Engine::block ? tuned_count<"order.for_blocks">() : std::size(recipes);
    const std::size_t count = has_choice ? most : 1;
    const Portion portion = options_.portion;
    for (std::size_t i = portion.index % count; i < count; i += portion.count)
      enter(main, recipes[i], recipes[i].pace());
    if (options_.engine == Engine::automatic) enter(Engine::cad, recipes[1], tuned_pace<"order.cad">());
    return race(attempts_, options_.jobs).value().value;
  }

 private:
  void enter(Engine engine, const OrderRecipe& recipe, Pace pace) {
    const std::string name = engine == Engine::cad ? "cad" : engine == Engine::block ? "block" : "covering";
    const auto run = [this, engine, &recipe, name]() -> std::optional<Elimination> {
      const std::optional<Order> order = claimed_order(engine, recipe);
      if (!order) return std::nullopt;
      const GenericFormula found = solve(engine, *order);
      return Elimination{found.formula, name, found.exceptions};
    };
    attempts_.push_back({name + ", " + std::string(options_.order.empty() ? recipe.name : "given order"), run, pace});
  }

  Variable original(Variable x) const {
    const auto found = blocks_.original.find(x);
    return found == blocks_.original.end() ? x : found->second;
  }

  std::optional<Order> claimed_order(Engine engine, const OrderRecipe& recipe) {
    enter_stage("choosing an order");
    const Order own = sorted_in_blocks(choose_order(problem_, recipe.heuristic), problem_,
                                       [&](Variable x) { return std::ranges::find(options_.order, original(x)); });
    if (recipe.seed == 0) return claims_.claim({engine, own}) ? std::optional(own) : std::nullopt;
    std::minstd_rand dice(recipe.seed);
    for (unsigned reach = tuned_count<"order.least_shuffle">(); reach < tuned_count<"order.most_shuffle">(); ++reach) {
      const Order order = shuffled(own, problem_, dice, reach + 2 * recipe.seed);
      if (claims_.claim({engine, order})) return order;
    }
    return std::nullopt;
  }

  void note_order(const Order& order) const {
    if (!is_journal_kept()) return;
    std::string text;
    for (const Variable x : order) text += (text.empty() ? "" : ", ") + variable_in_note(index_of(original(x)));
    note("order", std::move(text));
  }

  GenericFormula solve(Engine engine, const Order& order) const {
    note_order(order);
    Projector projector;
    CellCounter counter(options_.progress);
    const OrderedProblem problem(blocks_.formula, options_.assumption, order, projector);
    const int jobs = std::max(1, options_.jobs + 1 - static_cast<int>(attempts_.size()));
    std::set<Polynomial> skipped;
    const BlockShortcut shortcut = engine != Engine::block
                                       ? BlockShortcut()
                                       : block_shortcut(blocks_.formula, order, problem.free_count(), projector,
                                                        options_.generic ? &skipped : nullptr);
    const auto start_on_formula = [&] {
      counter.announce("solution formula");
      favour_this_attempt(tuned<"order.favour_formula">());
    };
    if (options_.generic) {
      GenericTree generic = engine == Engine::cad
                                ? solve_generically_by_cad(problem, options_.projection, jobs, projector, counter)
                                : solve_generically_by_covering(problem, projector, counter, shortcut);
      generic.exceptions.merge(skipped);
      start_on_formula();
      return generic_formula(problem, generic, projector);
    }
    const TruthTree tree = engine == Engine::cad ? solve_by_cad(problem, options_.projection, jobs, projector, counter)
                                                 : solve_by_covering(problem, projector, counter, shortcut);
    start_on_formula();
    return {solution_formula(problem, tree, projector), {}};
  }

  const EliminationOptions& options_;
  DistinctBlocks blocks_;
  OrderProblem problem_;
  Claims<std::pair<Engine, Order>> claims_;
  std::vector<Attempt<Elimination>> attempts_;
};

}  // namespace

Elimination race_orders(const Formula& formula, const EliminationOptions& options) {
  return OrderRace(formula, options).run();
}

}  // namespace thom
