#include "tarski/strategy/route_race.hpp"

#include <algorithm>
#include <mutex>

#include "algebra/factor.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/block/finite_projection.hpp"
#include "tarski/block/reduce_blocks.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/rewrite/named_terms.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tarski/search/quantified/game.hpp"
#include "tarski/search/quantified/prenex.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/solution/length.hpp"
#include "tarski/strategy/claims.hpp"
#include "tarski/strategy/order_race.hpp"
#include "tarski/strategy/shorten.hpp"

namespace thom {
namespace {

using Outcome = std::optional<Elimination>;

// The search decides a sentence with quantifiers of one kind, or a linear one.
std::optional<bool> truth_by_search(const Formula& sentence) {
  for (const bool truth : {true, false}) {
    const Formula open = search::skolemised(truth ? sentence : !sentence);
    if (!open.has_quantifier()) return is_satisfiable(open) == truth;
  }
  if (!is_linear(sentence)) return std::nullopt;
  return search::play_linear_game(search::skolemised(sentence)).has_value();
}

// A theorem is often asked with its parameters left free. The search shows that `forall` holds for all their values,
// or that `exists` holds for none.
std::optional<bool> constant_by_search(const Formula& formula, const Formula& assumption) {
  for (const bool truth : {true, false}) {
    const Formula exception = search::skolemised(assumption && (truth ? !formula : formula));
    if (!exception.has_quantifier()) return is_satisfiable(exception) ? std::nullopt : std::optional(truth);
  }
  return std::nullopt;
}

Outcome as_outcome(std::optional<bool> truth) {
  return truth ? Outcome({Formula::constant(*truth), "search"}) : std::nullopt;
}

// The shortest answer that rewriting has given, while the race goes on.
class ShortestAnswer {
 public:
  // Says whether this one is so much shorter that it deserves effort of its own.
  bool offer(const Elimination& found) {
    const std::lock_guard lock(mutex_);
    const auto atoms = static_cast<double>(found.answer.atom_count());
    const bool is_much_shorter =
        !best_ || atoms < tuned<"route.much_shorter">() * static_cast<double>(best_->answer.atom_count());
    if (!best_ || found.answer.atom_count() < best_->answer.atom_count()) best_ = found;
    return is_much_shorter;
  }
  const Outcome& best() const { return best_; }

 private:
  std::mutex mutex_;
  Outcome best_;
};

class RouteRace {
 public:
  RouteRace(const Formula& input, const Formula& formula, const EliminationOptions& options)
      : input_(input),
        formula_(formula),
        options_(options),
        fresh_(first_unused_variable(input && formula && options.assumption)) {
    inner_.portion = {};
  }

  Elimination run() {
    if (options_.engine == Engine::block) {
      enter_block_routes();
    } else if (is_linear(formula_)) {
      enter_rewriting("linear substitution", RuleSet::linear, tuned_pace<"route.linear_formula">());
      enter_rewriting("safe rewriting", RuleSet::safe, tuned_pace<"route.linear_formula_by_cells">());
      enter_search();
    } else {
      enter_nonlinear_routes();
    }
    keep_portion();
    std::optional<Winner<Elimination>> winner = race(attempts_, options_.jobs);
    if (!winner && options_.engine == Engine::block) {
      throw EngineNotApplicable(
          "the block engine does not apply: no block has two variables, as many equations as variables, or one "
          "parameter");
    }
    // All the routes of a portion may retire. It then tries a variable order of its own.
    if (!winner) return race_orders(formula_, options_);
    const Outcome& shortest = shortest_.best();
    if (!shortest || shortest->answer.atom_count() >= winner->value.answer.atom_count()) return winner->value;
    // No route has finished shortening this one.
    return shortest->answer.atom_count() > tuned_count<"shorten.long_answer">() ? finished(*shortest, inner_)
                                                                                : *shortest;
  }

 private:
  void enter(std::string name, Pace pace, std::function<Outcome()> run) {
    attempts_.push_back({std::move(name), std::move(run), pace});
  }

  // With more portions than routes, the further ones get none.
  void keep_portion() {
    const auto [index, count] = options_.portion;
    if (count == 1 || options_.engine == Engine::block) return;
    std::vector<Attempt<Elimination>> own;
    for (std::size_t i = index; i < attempts_.size(); i += count) own.push_back(std::move(attempts_[i]));
    attempts_ = std::move(own);
    if (index > 0) claims_.claim({Engine::automatic, with_distinct_blocks(formula_, fresh_).formula});
  }

  void enter_nonlinear_routes() {
    enter_rewriting("safe rewriting", RuleSet::safe, tuned_pace<"route.safe">());
    enter_rewriting("solving equations", RuleSet::equations, tuned_pace<"route.equations">());
    enter_rewriting("quadratic substitution", RuleSet::quadratic, tuned_pace<"route.quadratic">());
    enter_rewriting("linear substitution", RuleSet::linear, tuned_pace<"route.linear">());
    enter_rewriting("root counting", RuleSet::root_counting, tuned_pace<"route.root_counting">());
    enter_search();
    enter_block_routes();
    if (const std::optional<NamedTerms> named = with_named_terms(formula_, fresh_)) {
      enter("named terms", tuned_pace<"route.named_terms">(), [this, named] { return by_named_terms(*named); });
    }
  }

  void enter_rewriting(std::string name, RuleSet rules, Pace pace) {
    enter(std::move(name), pace, [this, rules] {
      Elimination left{formula_, "vs"};
      if (rules != RuleSet::safe) left.answer = rewrite(formula_, options_.assumption, rules, exceptions_of(left));
      return go_on(std::move(left), Engine::automatic);
    });
  }

  void enter_search() {
    if (free_variables(formula_).empty()) {
      enter("search", tuned_pace<"route.search">(), [this] { return as_outcome(truth_by_search(formula_)); });
    } else if (!is_linear(formula_)) {
      enter("search for a constant answer", tuned_pace<"route.constant">(),
            [this] { return as_outcome(constant_by_search(formula_, options_.assumption)); });
    }
  }

  void enter_block_routes() {
    if (may_be_finite_projection(input_)) {
      enter("finite system", tuned_pace<"route.finite_system">(), [this]() -> Outcome {
        const std::optional<Formula> points = eliminate_by_finite_projection(input_);
        return points ? go_on({*points, "block"}, Engine::block) : std::nullopt;
      });
    }
    enter("whole blocks", tuned_pace<"route.blocks">(), [this] { return by_blocks({input_}, RootCounts::by_cells); });
    enter("counts of roots", tuned_pace<"route.counts_of_roots">(),
          [this] { return by_blocks({input_}, RootCounts::by_sturm_habicht); });
    enter("structure", tuned_pace<"route.structure">(), [this] { return by_structure(); });
  }

  std::vector<Polynomial>* exceptions_of(Elimination& partial) const {
    return options_.generic ? &partial.exceptions : nullptr;
  }

  Outcome by_blocks(Elimination left, RootCounts root_counts) {
    const std::optional<Formula> reduced = with_reduced_blocks(left.answer, options_.assumption, root_counts);
    if (!reduced) return std::nullopt;
    return go_on({*reduced, "block", std::move(left.exceptions)}, Engine::block);
  }

  // The rules for special shapes run once, and the ways to go on from their result race.
  Outcome by_structure() {
    Elimination left{{}, "vs"};
    const std::optional<Formula> structured = rewrite_by_structure(input_, options_.assumption, exceptions_of(left));
    if (!structured) return std::nullopt;
    favour_this_attempt(tuned<"route.favour_structure">());
    left.answer = *structured;
    const auto by_whole_blocks = [&] { return by_blocks(left, RootCounts::by_cells); };
    if (options_.engine == Engine::block) return by_whole_blocks();
    const auto by_all_rules = [&] {
      Elimination further = left;
      further.answer = rewrite(left.answer, options_.assumption, RuleSet::all, exceptions_of(further));
      return go_on(std::move(further), Engine::automatic);
    };
    const std::optional<Winner<Elimination>> winner =
        race<Elimination>({{"cells", [&] { return go_on(left, Engine::automatic); }, tuned_pace<"structure.cells">()},
                           {"all rules", by_all_rules, tuned_pace<"structure.all_rules">()},
                           {"whole blocks", by_whole_blocks, tuned_pace<"structure.blocks">()}},
                          options_.jobs);
    return winner ? Outcome(winner->value) : std::nullopt;
  }

  Outcome by_named_terms(const NamedTerms& named) {
    Elimination found =
        eliminate(named.formula, {.jobs = options_.jobs, .progress = options_.progress, .generic = options_.generic});
    Elimination left{named.expanded(found.answer), std::move(found.engine)};
    for (const Polynomial& exception : found.exceptions) {
      const Polynomial expanded = named.expanded(exception);
      if (expanded.is_zero()) return std::nullopt;  // the terms depend on each other, and never leave the exception
      for (const Factor& part : factor(expanded).factors) add_exceptions(left.exceptions, {part.base});
    }
    return go_on(std::move(left), Engine::automatic);
  }

  // Takes what a route has left: to the cells unless another route got there first, or else to be shortened.
  Outcome go_on(Elimination left, Engine engine) {
    if (left.answer.has_quantifier()) {
      const Variable fresh = std::max(fresh_, first_unused_variable(left.answer));
      const Formula distinct = with_distinct_blocks(with_distinct_blocks(left.answer, fresh).formula, fresh_).formula;
      if (!claims_.claim({engine, distinct})) return std::nullopt;
      EliminationOptions options = inner_;
      options.engine = engine;
      Elimination found = race_orders(left.answer, options);
      add_exceptions(found.exceptions, left.exceptions);
      return found;
    }
    if (!shortest_.offer(left)) return std::nullopt;
    favour_this_attempt(tuned<"route.favour_shortening">());
    return finished(std::move(left), inner_);
  }

  const Formula &input_, &formula_;
  const EliminationOptions& options_;
  EliminationOptions inner_ = options_;  // for the races inside a route
  const Variable fresh_;
  std::vector<Attempt<Elimination>> attempts_;
  Claims<std::pair<Engine, Formula>> claims_;
  ShortestAnswer shortest_;
};

}  // namespace

Elimination race_routes(const Formula& input, const Formula& rewritten, const EliminationOptions& options) {
  return RouteRace(input, rewritten, options).run();
}

Elimination finished(Elimination found, const EliminationOptions& options) {
  if (options.progress) options.progress("shortening");
  if (options.on_answer && found.exceptions.empty()) options.on_answer(found.answer);
  return phase(
      "shortening",
      [&] {
        if (options.generic && !found.answer.is_constant()) {
          const EliminationOptions cells{
              .engine = Engine::covering, .assumption = options.assumption, .jobs = options.jobs, .generic = true};
          const Outcome open =
              within(tuned_work<"route.generic_shortening">(), [&] { return race_orders(found.answer, cells); });
          if (open && open->answer.atom_count() <= found.answer.atom_count()) {
            found.answer = open->answer;
            add_exceptions(found.exceptions, open->exceptions);
            return found;
          }
        }
        found.answer = shortened(found.answer, options);
        return found;
      },
      options.jobs);
}

}  // namespace thom
