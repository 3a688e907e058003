// The strategy. Rewriting can make a problem trivial or hopeless, so each reach of it runs beside the others, and
// what it leaves goes to the cell engines.
#include "tarski/eliminate.hpp"

#include <algorithm>
#include <chrono>

#include "lang/formula_walk.hpp"
#include "tarski/cylinder/ordered_problem.hpp"
#include "tarski/hormander/hormander.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/simplify/simplify.hpp"
#include "tarski/solution/minimise.hpp"
#include "tarski/solution/prune.hpp"
#include "tarski/strategy/claims.hpp"
#include "tarski/strategy/order_race.hpp"

namespace thom {
namespace {

struct Route {
  std::string_view name;
  Reach reach;
  double share;
  Work delay;
};

constexpr Route routes[] = {
    {"safe rewriting", Reach::safe, 1, 0},
    {"solving equations", Reach::equations, 1, millisecond},
    {"linear substitution", Reach::linear, 0.7, 2 * millisecond},
    {"quadratic substitution", Reach::quadratic, 1, 2 * millisecond},
    {"root counting", Reach::root_counting, 0.5, 5 * millisecond},
};

class Strategy {
 public:
  explicit Strategy(EliminationOptions options) : options_(std::move(options)) {}

  Elimination run(const Formula& input) {
    const Formula formula = phase("simplifying", [&] {
      // Rewriting renames bound variables, which a given order may name.
      return options_.order.empty() ? rewrite(input, options_.assumption, Reach::safe)
                                    : simplify(input, options_.assumption);
    });
    Finding found = formula.has_quantifier() ? find(formula) : Finding{{formula, "simplifier", {}}, false};
    if (!input.has_quantifier()) found.result.answer = std::min(found.result.answer, input, is_shorter);
    if (!found.is_minimal)
      found.result.answer = phase("shortening", [&] { return shortened(found.result.answer, formula); });
    found.result.attempts = std::move(records_);
    return std::move(found.result);
  }

 private:
  struct Finding {
    Elimination result;
    bool is_minimal;
  };

  Formula phase(const std::string& name, const std::function<Formula()>& task) {
    if (options_.progress) options_.progress(name);
    Formula result;
    const Attempt attempt{name, [&] { return result = task(), true; }};
    record(race({&attempt, 1}, 1).records);
    return result;
  }

  void record(const std::vector<AttemptRecord>& records, const std::string& prefix = "") {
    for (AttemptRecord own : records) {
      own.name.insert(0, prefix);
      records_.push_back(std::move(own));
    }
  }

  Finding find(const Formula& formula) {
    if (options_.engine == Engine::hormander) {
      return {{phase("sign tables", [&] { return eliminate_by_sign_tables(formula); }), "hormander", {}}, false};
    }
    if (options_.engine == Engine::virtual_substitution) {
      const Formula answer =
          phase("virtual substitution", [&] { return rewrite(formula, options_.assumption, Reach::quadratic); });
      if (!answer.has_quantifier()) return {{answer, "vs", {}}, false};
      throw EngineNotApplicable("virtual substitution does not apply: a quantified variable has a degree above 2");
    }
    const bool asks_for_cad = !options_.order.empty() || options_.projection != ProjectionOperator::automatic;
    if (options_.engine == Engine::automatic && !asks_for_cad) return race_routes(formula);
    EliminationOptions forced = options_;
    if (forced.engine == Engine::automatic && forced.projection != ProjectionOperator::automatic)
      forced.engine = Engine::cad;
    Elimination result = race_orders(formula, forced);
    record(result.attempts);
    return {std::move(result), true};
  }

  Finding race_routes(const Formula& formula) {
    Claims<Formula> claims;
    std::vector<Attempt> attempts;
    std::vector<Finding> findings(std::size(routes) + 1);
    for (const Route& route : routes) {
      const auto run = [&, &finding = findings[attempts.size()]] {
        const Formula left = route.reach == Reach::safe ? formula : rewrite(formula, options_.assumption, route.reach);
        const Variable fresh = first_unused_variable(formula && options_.assumption);
        if (!claims.claim(with_distinct_blocks(left, fresh).formula)) return false;
        finding = left.has_quantifier() ? Finding{race_orders(left, options_), true} : Finding{{left, "vs", {}}, false};
        return true;
      };
      attempts.push_back({std::string(route.name), run, route.share, route.delay});
    }
    if (formula.is_quantifier() && !formula.body().has_quantifier() && free_variables(formula).empty()) {
      const auto run = [&, &finding = findings.back()] {
        const bool is_existential = formula.kind() == Formula::Kind::exists;
        const bool has_witness = is_satisfiable(is_existential ? formula.body() : !formula.body());
        finding = {{Formula::constant(has_witness == is_existential), "search", {}}, true};
        return true;
      };
      attempts.push_back({"search", run, 1.5, millisecond / 2});
    }
    const RaceResult outcome = race(attempts, options_.jobs);
    Finding& winner = findings[outcome.winner.value()];
    record(outcome.records);
    record(winner.result.attempts, attempts[*outcome.winner].name + ": ");
    return std::move(winner);
  }

  // An answer from rewriting is decomposed like any other if that is affordable, and pruned otherwise.
  Formula shortened(const Formula& answer, const Formula& question) const {
    if (answer.is_constant()) return answer;
    const auto atoms = static_cast<Work>(std::min<std::size_t>(answer.atom_count(), 1000));
    const Work effort = std::min(atoms * atoms * millisecond + 3 * millisecond, 700 * millisecond);
    const EliminationOptions cells{
        .engine = Engine::covering, .assumption = options_.assumption, .jobs = options_.jobs};
    Formula minimal;
    std::vector<Attempt> attempts{{"", [&] { return minimal = race_orders(answer, cells).answer, true; }}};
    (void)question;
    if (finishes_within(effort, [&] { race(attempts, options_.jobs); })) {
      if (minimal.atom_count() <= answer.atom_count()) return minimal;
    }
    return pruned(answer, options_.assumption, effort);
  }

  EliminationOptions options_;
  std::vector<AttemptRecord> records_;
};

}  // namespace

Elimination eliminate(const Formula& formula, const EliminationOptions& options) {
  EliminationOptions own = options;
  if (own.assumption.has_quantifier()) own.assumption = Strategy({.jobs = options.jobs}).run(own.assumption).answer;
  return Strategy(own).run(formula);
}

}  // namespace thom
