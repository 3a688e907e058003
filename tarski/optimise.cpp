#include "tarski/optimise.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/model_projection.hpp"
#include "tarski/search/quantified/pin.hpp"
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

// For a linear graph without quantifiers: values that it takes, with the same bound as all of them. Each model is
// widened to an interval of values, and the next must beat that interval.
Formula best_linear_values(const Formula& graph, Variable value, Goal goal) {
  const std::vector<Variable> variables = free_variables(graph), others = variables_except(graph, {value});
  const std::vector<Formula> atoms = atoms_of(graph);
  search::LinearSolver solver;
  solver.require(graph);
  Formula best = Formula::constant(false);
  while (solver.solve() == search::Verdict::satisfiable) {
    const Model model = solver.model(variables);
    std::vector<Formula> true_atoms = atoms;
    std::erase_if(true_atoms, [&](const Formula& atom) { return !model.satisfies(atom); });
    const std::vector<Formula> interval = search::project_around(model, std::move(true_atoms), others);
    std::vector<Formula> improvements;
    for (const Formula& atom : interval) {
      const Relation side =
          atom.relation() == Relation::not_equal ? only(model.sign_of(atom.polynomial())) : atom.relation();
      if (implies(better(goal), side)) continue;
      improvements.push_back(Formula::atom(atom.polynomial(), ~(side | mirrored(better(goal)))));
    }
    best = Formula::all_of(interval);
    solver.require(Formula::any_of(improvements));
  }
  return best;
}

// A formula in the objective's value alone, whose bound is that of the objective, and attained if that is.
Formula best_values(const Objective& objective, const SearchOptions& options) {
  const Formula graph = search::skolemised(objective.graph, successor(objective.value));
  if (!graph.has_quantifier() && search::is_linear(graph)) {
    return best_linear_values(graph, objective.value, objective.goal);
  }
  EliminationOptions elimination;
  elimination.jobs = options.jobs;
  elimination.progress = options.progress;
  return eliminate(Formula::exists(variables_except(graph, {objective.value}), graph), elimination).answer;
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

}  // namespace

Optimum optimise(const Objective& objective, const SearchOptions& options) {
  Optimum optimum = bound_of(best_values(objective, options), objective.value, objective.goal);
  if (optimum.kind == Kind::attained) {
    optimum.point = decide(objective.graph && search::equals(*optimum.bound), options).model.value();
  }
  return optimum;
}

// The variables are eliminated once, for the half-line of the values that can be reached or beaten.
ParametricOptimum optimise(const Objective& objective, const std::vector<Variable>& parameters,
                           const EliminationOptions& options) {
  const Variable value = objective.value;
  Variable other = std::max({first_unused_variable(objective.graph && options.assumption), successor(value),
                             first_unused_variable(objective.graph)});
  for (const Variable parameter : parameters) other = std::max(other, successor(parameter));
  const auto in_other = [&](const Formula& formula) {
    return renamed(formula, [&](Variable x) { return x == value ? other : x; });
  };
  const auto other_is = [&](Relation relation) {
    return Formula::atom(Polynomial(other) - Polynomial(value), relation);
  };
  const auto answer = [&](const Formula& formula) { return eliminate(formula, options).answer; };
  const Relation is_better = better(objective.goal);

  std::vector<Variable> kept = parameters;
  kept.push_back(value);
  const Formula matched = in_other(objective.graph) && other_is(is_better | Relation::equal);
  const Formula reached = answer(Formula::exists(variables_except(matched, kept), matched));
  const Formula unbeaten = answer(!Formula::exists({other}, in_other(reached) && other_is(is_better)));
  const Formula approached = Formula::forall({other}, implication(other_is(mirrored(is_better)), in_other(reached)));
  return {answer(unbeaten && approached), answer(Formula::exists({value}, reached && unbeaten)),
          answer(Formula::forall({value}, reached)), answer(!Formula::exists({value}, reached))};
}

}  // namespace thom
