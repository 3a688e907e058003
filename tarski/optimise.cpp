#include "tarski/optimise.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/pin.hpp"
#include "tarski/search/quantified/prenex.hpp"

namespace thom {
namespace {

using Kind = Optimum::Kind;

// The sign of a - b where a is better than b.
Relation better(Goal goal) { return goal == Goal::minimum ? Relation::less : Relation::greater; }

std::vector<Variable> variables_except(const Formula& formula, const std::vector<Variable>& kept) {
  std::vector<Variable> variables = free_variables(formula);
  std::erase_if(variables, [&](Variable x) { return std::ranges::find(kept, x) != kept.end(); });
  return variables;
}

// For a linear graph without quantifiers: the values that it reaches or beats. Each model is pushed as far as its own
// atoms allow, and the next must be better.
Formula best_linear_values(const Formula& graph, Variable value, Goal goal) {
  using search::Simplex;
  search::LinearSolver solver;
  solver.require(graph);
  Formula reached = Formula::constant(false);
  while (solver.solve() == search::Verdict::satisfiable) {
    const auto extreme = solver.extreme(value, goal == Goal::minimum ? Simplex::lower : Simplex::upper);
    if (!extreme) return Formula::constant(true);
    const Relation worse = extreme->infinitesimal.is_zero() ? ~better(goal) : mirrored(better(goal));
    reached = Formula::atom(offset(value, extreme->standard), worse);
    solver.require(!reached);
  }
  return reached;
}

// Walks the line of the one variable from the better end, to the first place where the formula holds.
Optimum bound_of(const Formula& values, Variable value, Goal goal) {
  SamplePoint point;
  std::vector<Real> roots;
  for (const Polynomial& p : polynomials_of(values)) {
    const auto found = roots_over(p, value, point);
    for (const FibreRoot& root : *found) roots.push_back(root.value);
  }
  std::stable_sort(roots.begin(), roots.end(), [](const Real& a, const Real& b) { return std::is_lt(compare(a, b)); });
  const auto is_same = [](const Real& a, const Real& b) { return std::is_eq(compare(a, b)); };
  roots.erase(std::unique(roots.begin(), roots.end(), is_same), roots.end());
  if (goal == Goal::maximum) std::reverse(roots.begin(), roots.end());

  const auto at = [&](const Real& number) {
    SamplePoint extended = point;
    extended.push(value, number);
    return Model(std::move(extended), {value});
  };
  const auto holds_before = [&](std::size_t i) {
    const Real* passed = i > 0 ? &roots[i - 1] : nullptr;
    const Real* ahead = i < roots.size() ? &roots[i] : nullptr;
    if (goal == Goal::maximum) std::swap(passed, ahead);
    return at(simple_rational_between(passed, ahead)).satisfies(values);
  };
  if (holds_before(0)) return {Kind::unbounded};
  for (std::size_t i = 0; i < roots.size(); ++i) {
    const Model root = at(roots[i]);
    if (root.satisfies(values)) return {Kind::attained, root.value_of(value)};
    if (holds_before(i + 1)) return {Kind::approached, root.value_of(value)};
  }
  return {Kind::infeasible};
}

// The graph with `other` in place of the value, and in this relation to it.
Formula compared(const Formula& graph, Variable value, Variable other, Relation relation) {
  return renamed(graph, [&](Variable x) { return x == value ? other : x; }) &&
         Formula::atom(Polynomial(other) - Polynomial(value), relation);
}

// What holds wherever a bound is attained. If one equation gives the value as a polynomial, its derivative vanishes
// in each variable that is otherwise held only by strict inequalities.
Formula stationarity(const Formula& graph, Variable value) {
  std::optional<Polynomial> equation;
  std::vector<Formula> holding;
  for (const Formula& part : conjuncts_of(graph)) {
    const bool defines = !equation && part.is_equation() && part.polynomial().degree(value) == 1 &&
                         part.polynomial().coefficient(value, 1).is_constant();
    if (defines) {
      equation = part.polynomial();
    } else if (!part.is_atom() || admits(part.relation(), Sign::zero)) {
      holding.push_back(part);
    }
  }
  const Formula held = Formula::all_of(holding);
  std::vector<Formula> conditions;
  if (!equation || occurs_free(value, held)) return {};
  for (const Variable x : equation->variables()) {
    if (x != value && !occurs_free(x, held)) {
      conditions.push_back(Formula::atom(equation->derivative(x), Relation::equal));
    }
  }
  return Formula::all_of(conditions);
}

}  // namespace

// The set of all values tells whether the bound is attained. The set of those that can be beaten does not, but its
// elimination needs no equation for the value, and is often far cheaper. The two race.
Optimum optimise(const Objective& objective, const SearchOptions& options) {
  const Variable value = objective.value;
  const Formula graph = search::skolemised(objective.graph, successor(value));
  const auto point_at = [&](const AlgebraicNumber& bound) {
    return decide(graph && stationarity(graph, value) && defining_formula(bound), {1, options.progress}).model;
  };
  const auto values_of = [&](const Formula& formula) {
    const Formula question = Formula::exists(variables_except(formula, {value}), formula);
    return eliminate(question, {.progress = options.progress}).answer;
  };
  const auto from_values = [&](const Formula& values) {
    Optimum optimum = bound_of(values, value, objective.goal);
    if (optimum.kind == Kind::attained) optimum.point = point_at(*optimum.bound).value();
    return optimum;
  };
  if (!graph.has_quantifier() && is_linear(graph)) {
    return from_values(best_linear_values(graph, value, objective.goal));
  }
  const auto take_values = [&] { return from_values(values_of(graph)); };
  const auto take_beaten_values = [&] {
    const Variable other = std::max(first_unused_variable(graph), successor(value));
    Optimum optimum = bound_of(values_of(compared(graph, value, other, better(objective.goal))), value, objective.goal);
    if (optimum.bound) optimum.point = point_at(*optimum.bound);
    if (optimum.point) optimum.kind = Kind::attained;
    return optimum;
  };
  return race<Optimum>(
             {{"values", take_values}, {"beaten values", take_beaten_values, tuned_pace<"optimise.beaten_values">()}},
             options.jobs)
      .value()
      .value;
}

// The variables are eliminated once, for the half-line of the values that can be reached or beaten.
ParametricOptimum optimise(const Objective& objective, const std::vector<Variable>& parameters,
                           const EliminationOptions& options) {
  const Variable value = objective.value;
  Variable other =
      std::max({first_unused_variable(objective.graph), first_unused_variable(options.assumption), successor(value)});
  for (const Variable parameter : parameters) other = std::max(other, successor(parameter));
  const auto answer = [&](const Formula& formula) { return eliminate(formula, options).answer; };
  const Relation is_better = better(objective.goal);

  std::vector<Variable> kept = parameters;
  kept.push_back(value);
  const Formula matched = compared(objective.graph, value, other, is_better | Relation::equal);
  const Formula reached = answer(Formula::exists(variables_except(matched, kept), matched));
  const Formula unbeaten = answer(!Formula::exists({other}, compared(reached, value, other, is_better)));
  const Formula approached = !Formula::exists({other}, compared(!reached, value, other, mirrored(is_better)));
  return {answer(unbeaten && approached), answer(Formula::exists({value}, reached && unbeaten)),
          answer(Formula::forall({value}, reached)), answer(!Formula::exists({value}, reached))};
}

}  // namespace thom
