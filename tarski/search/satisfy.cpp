#include "tarski/search/satisfy.hpp"

#include <algorithm>
#include <stdexcept>

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/linearise.hpp"
#include "tarski/search/nonlinear/descent.hpp"
#include "tarski/search/nonlinear/finite_system.hpp"
#include "tarski/search/nonlinear/mcsat.hpp"
#include "tarski/search/nonlinear/ordering.hpp"
#include "tarski/search/portfolio.hpp"
#include "tarski/search/presolve/presolve.hpp"

namespace thom {
namespace search {
namespace {

MaybeModel solve_linear(const Formula& formula) {
  LinearSolver solver;
  solver.require(formula);
  if (solver.solve() == Verdict::unsatisfiable) return std::nullopt;
  return solver.model(free_variables(formula));
}

MaybeModel mcsat_by_degree(const Formula& formula) { return solve_by_mcsat(formula, {order_by_degree(formula)}); }

MaybeModel mcsat_by_terms(const Formula& formula) {
  return solve_by_mcsat(formula, {order_by_terms(formula), true, false});
}

template <class Solve>
MaybeModel solve_presolved(const Presolved& problem, Solve solve) {
  const MaybeModel answer = solve(problem.formula);
  return answer ? MaybeModel(problem.extended(*answer)) : answer;
}

// Running times differ so widely between orders that many short tries beat a long one.
MaybeModel mcsat_by_chance(const Presolved& light, const Presolved& deep) {
  std::mt19937 random(1);
  for (Work budget = tuned_work<"search.first_chance">();;
       budget = static_cast<Work>(static_cast<double>(budget) * tuned<"search.chance_growth">())) {
    const auto solve = [&](const Formula& formula) {
      return solve_by_mcsat(formula, {order_by_chance(formula, random), random() % 2 == 0, random() % 2 == 0});
    };
    const Presolved& problem = random() % 2 == 0 ? light : deep;
    if (auto answer = within(budget, [&] { return solve_presolved(problem, solve); })) return *answer;
  }
}

std::optional<Presolved> deepened(const Presolved& light, Work budget) {
  return within(budget, [&] { return presolve_deeply(light); });
}

// If deep presolving has taken too long so far, the methods that want it go on with it in their own time.
Decision race_methods(const Presolved& light, const std::optional<Presolved>& early, const SearchOptions& options) {
  const auto deep = [&] {
    return early ? *early : deepened(light, tuned_work<"search.late_presolving">()).value_or(light);
  };
  const auto on_light = [&](auto solve) {
    return [&light, solve] { return Conclusion{solve_presolved(light, solve)}; };
  };
  const auto split = [](Splitting how) {
    return [how](const Formula& formula) { return split_products(formula, how); };
  };
  const auto subtropical = [&]() -> std::optional<Conclusion> {
    const MaybeModel model = solve_presolved(early ? *early : light, find_subtropical_model);
    return model ? std::optional(Conclusion{model}) : std::nullopt;
  };
  // With few variables the cells are few, and MCSAT nearly always wins.
  const bool is_narrow = free_variables(light.formula).size() <= tuned<"search.few_variables">();
  const double linearising = is_narrow ? tuned<"search.narrow_factor">() : 1;
  const bool is_conjunction = std::ranges::all_of(conjuncts_of(light.formula), &Formula::is_atom);
  const double descending = linearising * (is_conjunction ? 1 : tuned<"search.disjunctive_factor">());
  const auto scaled = [](Pace pace, double factor) { return Pace{pace.share * factor, pace.delay}; };
  const Pace splitting = scaled(tuned_pace<"search.splitting">(), linearising);
  // The names are output, as the engine of an answer. There MCSAT is "construction".
  std::vector<Method> methods = {
      {"construction by degree", [&] { return Conclusion{solve_presolved(deep(), mcsat_by_degree)}; },
       tuned_pace<"search.by_degree">()},
      {"construction by terms", on_light(mcsat_by_terms), tuned_pace<"search.by_terms">()},
      {"refinement of products", on_light(refine_products), scaled(tuned_pace<"search.refinement">(), linearising)},
      {"splitting of few variables", on_light(split(Splitting::fewest_variables)), splitting},
      {"splitting of signed variables", on_light(split(Splitting::signed_variables)), splitting},
      {"descent", on_light(descend), scaled(tuned_pace<"search.descent">(), descending)},
      {"construction by chance", [&] { return Conclusion{mcsat_by_chance(light, deep())}; },
       tuned_pace<"search.by_chance">()},
      {"subtropical", subtropical, tuned_pace<"search.subtropical">()},
  };
  if (!early || early->formula != light.formula) {
    methods.push_back({"construction as given", on_light(mcsat_by_degree), tuned_pace<"search.as_given">()});
  }
  if (may_be_finite_system(light.formula)) {
    const auto by_solutions = [&] {
      std::optional<Conclusion> found = decide_finite_system(light.formula);
      if (found && found->model) found->model = light.extended(*found->model);
      return found;
    };
    methods.push_back({"finite system", by_solutions, tuned_pace<"systems.search">()});
  }
  return first_answer(methods, options);
}

// What is decided without starting a thread.
std::optional<Decision> decide_quickly(const Presolved& problem, Work budget) {
  if (is_linear(problem.formula)) return Decision{solve_presolved(problem, solve_linear), "simplex"};
  auto answer = within(budget, [&] { return solve_presolved(problem, mcsat_by_degree); });
  return answer ? std::optional(Decision{std::move(*answer), "construction"}) : std::nullopt;
}

Decision run_stages(const Formula& formula, const SearchOptions& options) {
  if (formula.is_constant()) return {formula.is_true() ? MaybeModel(Model()) : std::nullopt, "evaluation"};
  if (auto decision = decide_quickly({formula, {}}, tuned_work<"search.first_look">())) return *decision;
  const Presolved light = presolve(formula);
  if (auto decision = decide_quickly(light, tuned_work<"search.quick_look">())) return *decision;
  const std::optional<Presolved> deep = deepened(light, tuned_work<"search.early_presolving">());
  if (deep && deep->formula != light.formula) {
    if (auto decision = decide_quickly(*deep, tuned_work<"search.quick_look">())) return *decision;
  }
  return race_methods(light, deep, options);
}

}  // namespace
}  // namespace search

Decision satisfy(const Formula& formula, const SearchOptions& options) {
  THOM_CHECK(!formula.has_quantifier());
  Decision decision = search::run_stages(formula, options);
  THOM_TRACE(search, "{} atoms: {} by {}", formula.atom_count(), decision.model ? "sat" : "unsat", decision.engine);
  if (decision.model && !decision.model->satisfies(formula)) {
    throw std::logic_error("the model found by " + decision.engine + " fails its check");
  }
  return decision;
}

}  // namespace thom
