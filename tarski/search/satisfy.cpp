#include "tarski/search/satisfy.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "lang/formula_walk.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/linearise.hpp"
#include "tarski/search/nonlinear/construct.hpp"
#include "tarski/search/nonlinear/descent.hpp"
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

MaybeModel construct(const Formula& formula) { return construct_model(formula, {order_by_degree(formula)}); }

MaybeModel construct_by_terms(const Formula& formula) {
  return construct_model(formula, {order_by_terms(formula), true, false});
}

template <class Solve>
MaybeModel solve_presolved(const Presolved& problem, Solve solve) {
  const MaybeModel answer = solve(problem.formula);
  return answer ? MaybeModel(problem.extended(*answer)) : answer;
}

// Running times differ so widely between orders that many short tries beat a long one.
MaybeModel construct_by_chance(const Presolved& light, const Presolved& deep) {
  std::mt19937 random(1);
  for (Work budget = 4 * millisecond;; budget += budget / 8) {
    const auto solve = [&](const Formula& formula) {
      return construct_model(formula, {order_by_chance(formula, random), random() % 2 == 0, random() % 2 == 0});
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
  const auto deep = [&] { return early ? *early : deepened(light, 300 * millisecond).value_or(light); };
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
  // With few variables the cells are few, and construction nearly always wins.
  const double linearising = free_variables(light.formula).size() <= 6 ? 0.15 : 1;
  const double descending =
      std::ranges::all_of(conjuncts_of(light.formula), &Formula::is_atom) ? linearising : 0.3 * linearising;
  std::vector<Method> methods = {
      {"construction by degree", [&] { return Conclusion{solve_presolved(deep(), construct)}; }},
      {"construction by terms", on_light(construct_by_terms), {1, millisecond}},
      {"refinement of products", on_light(refine_products), {1.5 * linearising, millisecond}},
      {"splitting of few variables",
       on_light(split(Splitting::fewest_variables)),
       {0.6 * linearising, 2 * millisecond}},
      {"splitting of signed variables",
       on_light(split(Splitting::signed_variables)),
       {0.6 * linearising, 2 * millisecond}},
      {"descent", on_light(descend), {1.5 * descending, millisecond}},
      {"construction by chance", [&] { return Conclusion{construct_by_chance(light, deep())}; }, {1, 3 * millisecond}},
      {"subtropical", subtropical, {0.25, 3 * millisecond}},
  };
  if (!early || early->formula != light.formula)
    methods.push_back({"construction as given", on_light(construct), {0.7}});
  return first_answer(methods, options);
}

// What is settled without starting a thread.
std::optional<Decision> settle_quickly(const Presolved& problem, Work budget) {
  if (is_linear(problem.formula)) return Decision{solve_presolved(problem, solve_linear), "simplex"};
  auto answer = within(budget, [&] { return solve_presolved(problem, construct); });
  return answer ? std::optional(Decision{std::move(*answer), "construction"}) : std::nullopt;
}

Decision run_stages(const Formula& formula, const SearchOptions& options) {
  if (formula.is_constant()) return {formula.is_true() ? MaybeModel(Model()) : std::nullopt, "evaluation"};
  if (auto decision = settle_quickly({formula, {}}, millisecond / 2)) return *decision;
  const Presolved light = presolve(formula);
  if (auto decision = settle_quickly(light, 2 * millisecond)) return *decision;
  const std::optional<Presolved> deep = deepened(light, 5 * millisecond);
  if (deep && deep->formula != light.formula) {
    if (auto decision = settle_quickly(*deep, 2 * millisecond)) return *decision;
  }
  return race_methods(light, deep, options);
}

}  // namespace
}  // namespace search

Decision satisfy(const Formula& formula, const SearchOptions& options) {
  assert(!formula.has_quantifier());
  Decision decision = search::run_stages(formula, options);
  if (decision.model && !decision.model->satisfies(formula)) {
    throw std::logic_error("the model found by " + decision.engine + " fails its check");
  }
  return decision;
}

}  // namespace thom
