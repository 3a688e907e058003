#include "tarski/search/nonlinear/finite_system.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"

namespace thom::search {
namespace {

// Simplification splits an equation into its factors, so a short disjunction of equations counts as their product.
std::optional<Polynomial> implied_equation(const Formula& conjunct) {
  if (conjunct.is_equation()) return conjunct.polynomial();
  if (conjunct.kind() != Formula::Kind::disjunction) return std::nullopt;
  const std::vector<Formula> disjuncts = disjuncts_of(conjunct);
  if (std::ssize(disjuncts) > tuned_count<"systems.most_factors">()) return std::nullopt;
  if (!std::ranges::all_of(disjuncts, &Formula::is_equation)) return std::nullopt;
  Polynomial product = 1;
  for (const Formula& disjunct : disjuncts) product *= disjunct.polynomial();
  return product;
}

struct ImpliedSystem {
  explicit ImpliedSystem(const Formula& formula) {
    for (const Formula& conjunct : conjuncts_of(formula)) {
      if (const std::optional<Polynomial> equation = implied_equation(conjunct)) {
        equations.push_back(*equation);
        unknowns.insert(unknowns.end(), equation->variables().begin(), equation->variables().end());
      } else {
        others.push_back(conjunct);
      }
    }
    unknowns = sorted_distinct(std::move(unknowns));
  }

  bool may_be_finite() const {
    return !unknowns.empty() && equations.size() >= unknowns.size() &&
           std::ssize(unknowns) <= tuned_count<"systems.most_unknowns">();
  }

  std::vector<Polynomial> equations;
  std::vector<Variable> unknowns;
  std::vector<Formula> others;
};

}  // namespace

bool may_be_finite_system(const Formula& formula) { return ImpliedSystem(formula).may_be_finite(); }

std::optional<FiniteCandidates> finite_candidates(const Formula& formula, std::optional<Variable> last) {
  ImpliedSystem system(formula);
  if (!system.may_be_finite()) return std::nullopt;
  std::vector<Formula> tests;
  for (const Formula& conjunct : system.others) {
    if (std::ranges::includes(system.unknowns, free_variables(conjunct))) tests.push_back(conjunct);
  }
  if (last && std::erase(system.unknowns, *last) > 0) system.unknowns.push_back(*last);
  std::optional<RealSolutions> solutions = solve_finite_system(system.equations, system.unknowns);
  if (!solutions) {
    // Curves of solutions often lie where a polynomial is zero that must not be. An unknown for its inverse removes
    // them (Rabinowitsch's trick).
    const std::size_t count = system.equations.size();
    Variable inverse = first_unused_variable(formula);
    for (const Formula& test : tests) {
      if (!test.is_atom() || admits(test.relation(), Sign::zero)) continue;
      system.equations.push_back(Polynomial(inverse) * test.polynomial() - 1);
      system.unknowns.insert(system.unknowns.begin(), inverse);
      inverse = successor(inverse);
    }
    if (system.equations.size() == count || !system.may_be_finite()) return std::nullopt;
    solutions = solve_finite_system(system.equations, system.unknowns);
    if (!solutions) return std::nullopt;
  }
  FiniteCandidates candidates{*solutions, {}, tests.size() == system.others.size()};
  const Formula test = Formula::all_of(std::move(tests));
  for (std::size_t i = 0; i < solutions->size(); ++i) {
    if (holds(test, [&](const Polynomial& p) { return solutions->sign(i, p); })) candidates.kept.push_back(i);
  }
  return candidates;
}

std::optional<Conclusion> decide_finite_system(const Formula& formula) {
  const std::optional<FiniteCandidates> candidates = finite_candidates(formula);
  if (candidates && candidates->kept.empty()) return Conclusion{};
  if (!candidates || !candidates->are_models) return std::nullopt;

  // The solution with the fewest irrational values is the easiest to check and to read.
  const RealSolutions& solutions = candidates->solutions;
  const std::vector<Variable> variables = free_variables(formula);
  const auto irrationals = [&](std::size_t i) {
    return std::ranges::count_if(variables, [&](Variable x) { return !solutions.short_rational(i, x); });
  };
  const std::size_t compared = std::min<std::size_t>(candidates->kept.size(), tuned_count<"systems.models_compared">());
  const std::size_t best = std::ranges::min(std::span(candidates->kept).first(compared), {}, irrationals);

  // The first variable stands for the root of the representation, until it is the last to get its own value.
  const Variable root = variables.front();
  Model model(solutions.root(best), {root});
  for (auto x = variables.rbegin(); x != variables.rend(); ++x) {
    if (const std::optional<Rational> value = solutions.short_rational(best, *x)) {
      model.assign(*x, *value);
    } else {
      const auto [numerator, denominator] = solutions.quotient(*x, root);
      model.assign(*x, numerator, denominator);
    }
  }
  return Conclusion{std::move(model)};
}

}  // namespace thom::search
