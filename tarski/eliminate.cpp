// The strategy. Rewriting can make a problem trivial or hopeless, so each set of rules runs beside the others, and
// what it leaves goes to the cell engines.
#include "tarski/eliminate.hpp"

#include <algorithm>
#include <mutex>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/hormander/hormander.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tarski/search/quantified/game.hpp"
#include "tarski/search/quantified/prenex.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/simplify/simplify.hpp"
#include "tarski/strategy/claims.hpp"
#include "tarski/strategy/order_race.hpp"
#include "tarski/strategy/shorten.hpp"

namespace thom {
namespace {

struct Route {
  std::string_view name;
  RuleSet rule_set;
  Pace (*pace)();
};

constexpr Route routes[] = {
    {"safe rewriting", RuleSet::safe, tuned_pace<"route.safe">},
    {"solving equations", RuleSet::equations, tuned_pace<"route.equations">},
    {"quadratic substitution", RuleSet::quadratic, tuned_pace<"route.quadratic">},
    {"linear substitution", RuleSet::linear, tuned_pace<"route.linear">},
    {"root counting", RuleSet::root_counting, tuned_pace<"route.root_counting">},
};

// The search decides a sentence with quantifiers of one kind, or a linear one.
std::optional<bool> truth_by_search(const Formula& sentence) {
  for (const bool truth : {true, false}) {
    const Formula open = search::skolemised(truth ? sentence : !sentence);
    if (!open.has_quantifier()) return is_satisfiable(open) == truth;
  }
  if (!is_linear(sentence)) return std::nullopt;
  return search::play_linear_game(search::skolemised(sentence)).has_value();
}

// The shortest answer that rewriting has given, while the race goes on.
class ShortestAnswer {
 public:
  // Says whether this one is so much shorter that it deserves effort of its own.
  bool offer(const Formula& answer) {
    const std::lock_guard lock(mutex_);
    const bool is_much_shorter = !best_ || answer.atom_count() < tuned<"route.much_shorter">() * best_->atom_count();
    if (!best_ || answer.atom_count() < best_->atom_count()) best_ = answer;
    return is_much_shorter;
  }
  const std::optional<Formula>& best() const { return best_; }

 private:
  std::mutex mutex_;
  std::optional<Formula> best_;
};

class Strategy {
 public:
  explicit Strategy(EliminationOptions options) : options_(std::move(options)) {}

  Elimination run(const Formula& input) {
    const Formula formula = phase("simplifying", [&] {
      // Rewriting renames bound variables, which a given order may name.
      return options_.order.empty() ? rewrite(input, options_.assumption, RuleSet::safe)
                                    : simplify(input, options_.assumption);
    });
    const bool input_is_shorter = !input.has_quantifier() && input.atom_count() < formula.atom_count();
    return formula.has_quantifier() ? find(formula) : finished(input_is_shorter ? input : formula, "simplifier");
  }

 private:
  Formula phase(const std::string& name, const std::function<Formula()>& task) {
    if (options_.progress) options_.progress(name);
    return thom::phase(name, task, options_.jobs);
  }

  Elimination finished(const Formula& answer, const std::string& engine) {
    if (options_.on_answer) options_.on_answer(answer);
    return {phase("shortening", [&] { return shortened(answer, options_); }), engine, {}};
  }

  Elimination find(const Formula& formula) {
    if (options_.engine == Engine::hormander) {
      return finished(phase("sign tables", [&] { return eliminate_by_sign_tables(formula); }), "hormander");
    }
    if (options_.engine == Engine::virtual_substitution) {
      const Formula answer =
          phase("virtual substitution", [&] { return rewrite(formula, options_.assumption, RuleSet::quadratic); });
      if (!answer.has_quantifier()) return finished(answer, "vs");
      throw EngineNotApplicable("virtual substitution does not apply: a quantified variable has a degree above 2");
    }
    const bool names_operator = options_.projection != ProjectionOperator::automatic;
    if (options_.engine == Engine::automatic && options_.order.empty() && !names_operator) return race_routes(formula);
    EliminationOptions forced = options_;
    if (forced.engine == Engine::automatic && names_operator) forced.engine = Engine::cad;
    return race_orders(formula, forced);
  }

  Elimination race_routes(const Formula& formula) {
    Claims<Formula> claims;
    ShortestAnswer rewritten;
    const Variable fresh = first_unused_variable(formula && options_.assumption);
    const auto follow = [&](const Route& route) -> std::optional<Elimination> {
      const Formula left =
          route.rule_set == RuleSet::safe ? formula : rewrite(formula, options_.assumption, route.rule_set);
      if (left.has_quantifier()) {
        if (!claims.claim(with_distinct_blocks(left, fresh).formula)) return std::nullopt;
        return race_orders(left, options_);
      }
      if (!rewritten.offer(left)) return std::nullopt;
      if (options_.progress) options_.progress("shortening");
      if (options_.on_answer) options_.on_answer(left);
      favour_this_attempt(tuned<"route.favour_shortening">());
      return Elimination{shortened(left, options_), "vs", {}};
    };

    std::vector<Attempt<Elimination>> attempts;
    for (const Route& route : routes)
      attempts.push_back({std::string(route.name), [&] { return follow(route); }, route.pace()});
    if (free_variables(formula).empty()) {
      const auto run = [&]() -> std::optional<Elimination> {
        const std::optional<bool> truth = truth_by_search(formula);
        if (!truth) return std::nullopt;
        return Elimination{Formula::constant(*truth), "search"};
      };
      attempts.push_back({"search", run, tuned_pace<"route.search">()});
    }
    Elimination winner = race(attempts, options_.jobs).value().value;
    if (rewritten.best() && rewritten.best()->atom_count() < winner.answer.atom_count()) {
      return {*rewritten.best(), "vs", {}};
    }
    return winner;
  }

  EliminationOptions options_;
};

}  // namespace

Elimination eliminate(const Formula& formula, const EliminationOptions& options) {
  EliminationOptions own = options;
  if (own.assumption.has_quantifier()) own.assumption = Strategy({.jobs = options.jobs}).run(own.assumption).answer;
  return Strategy(own).run(formula);
}

}  // namespace thom
