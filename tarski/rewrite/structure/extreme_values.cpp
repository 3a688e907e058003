// Rules for one inequality f > 0 over a simple region: it is enough to look where f can be largest.
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/rewrite/bounds.hpp"
#include "tarski/rewrite/virtual_substitution.hpp"

namespace thom {
namespace {

// A variable that only bounds and one inequality of degree 1 or 2 have.
struct OverInterval {
  Variable x;
  Bounds bounds;
  Inequality goal;

  std::pair<long, std::size_t> cost() const {
    return {goal.polynomial.degree(x), bounds.lower.size() + bounds.upper.size()};
  }
};

std::optional<OverInterval> cheapest_interval(const Block& block) {
  std::optional<OverInterval> best;
  for (const Variable x : block.variables) {
    std::optional<Bounds> bounds = bounds_on(x, block, 1);
    if (!bounds || bounds->not_bounds.empty()) continue;
    const std::optional<Inequality> goal = as_inequality(bounds->not_bounds.front());
    if (!goal || goal->polynomial.degree(x) > 2) continue;
    OverInterval own{x, std::move(*bounds), *goal};
    if (!best || own.cost() < best->cost()) best = std::move(own);
  }
  return best;
}

Formula closure_of(const Bounds& bounds, Variable x) {
  std::vector<Formula> atoms;
  for (const auto* side : {&bounds.lower, &bounds.upper}) {
    for (const Bounds::Bound& bound : *side) {
      atoms.push_back(Formula::atom(bound.slope * Polynomial(x) + bound.rest, Relation::greater_equal));
    }
  }
  return Formula::all_of(std::move(atoms));
}

// The conjunct with the fewest alternatives, and the other conjuncts.
std::optional<std::pair<std::vector<Formula>, Formula>> alternatives_of(const Block& block) {
  std::vector<Formula> parts = conjuncts_of(block.body);
  const auto best = std::ranges::min_element(parts, {}, [](const Formula& part) {
    return std::pair(part.kind() != Formula::Kind::disjunction, disjuncts_of(part).size());
  });
  if (best->kind() != Formula::Kind::disjunction) return std::nullopt;
  std::vector<Formula> alternatives = disjuncts_of(std::exchange(*best, Formula()));
  return std::pair(std::move(alternatives), Formula::all_of(std::move(parts)));
}

// A linear inequality in the variables of the block, or one whose other terms are squares with negative coefficients.
bool is_convex(const Formula& part, const Block& block) {
  const std::optional<Inequality> own = as_inequality(part);
  if (!own) return false;
  Polynomial linear = own->polynomial;
  for (const Variable x : block.variables) {
    const Polynomial c = linear.coefficient(x, 2);
    if (degree_in(c, block.variables) > 0 || admits(block.signs_of(c), Sign::positive)) return false;
    linear -= c * Polynomial(x, 2);
  }
  return degree_in(linear, block.variables) <= 1;
}

}  // namespace

// exists x, y. K and f = 0, for a convex K  ->  (exists x, y. K and f <= 0) and (exists x, y. K and f >= 0)
// It is for an f whose extreme values the other rules find: one of degree 2, or affine in each variable.
std::optional<Cases> use_intermediate_values(const Block& block) {
  std::vector<Formula> region = conjuncts_of(block.body);
  const auto equation = std::ranges::find_if(region, &Formula::is_equation);
  if (block.variables.size() < 2 || region.size() < 2 || equation == region.end()) return std::nullopt;
  const Polynomial f = equation->polynomial();
  region.erase(equation);
  const bool is_multi_affine = std::ranges::all_of(block.variables, [&](Variable x) { return f.degree(x) <= 1; });
  if ((!is_multi_affine && degree_in(f, block.variables) > 2) ||
      !std::ranges::all_of(region, [&](const Formula& part) { return is_convex(part, block); })) {
    return std::nullopt;
  }
  // The rule for the boundary of an ellipse would turn it back into this equation.
  if (is_ellipse(f, block)) return std::nullopt;
  const auto somewhere = [&](Relation relation) {
    return Formula::exists(block.variables, Formula::all_of(region) && Formula::atom(f, relation));
  };
  return Cases{somewhere(Relation::less_equal) && somewhere(Relation::greater_equal)};
}

// exists x. l <= x <= u and f(x) > 0, of degree 1 or 2  ->  the same at x = l, at x = u, and at the vertex of f
// Unlike the roots of f, these points bring no square root, and the ends no division by a coefficient of f.
std::optional<Cases> test_ends_and_vertex(const Block& block) {
  const std::optional<OverInterval> found = cheapest_interval(block);
  if (!found) return std::nullopt;
  const auto& [x, bounds, goal] = *found;
  const Polynomial& f = goal.polynomial;
  const Formula not_empty = Formula::all_of(bounds.others) && bounds.paired();
  Cases cases;
  bool has_open_end = false;
  for (const Sign side : {Sign::negative, Sign::positive}) {
    const std::vector<Bounds::Bound>& ends = side == Sign::negative ? bounds.lower : bounds.upper;
    if (ends.empty()) cases.push_back(at_infinity(block.body, x, side));
    for (const auto& [slope, rest, is_open] : ends) {
      const RootExpression end = RootExpression::linear({rest, slope}, only(-side));
      // If f is positive at an open end, then also just inside.
      cases.push_back(is_open
                          ? not_empty && at_root(closure_of(bounds, x) && Formula::atom(f, Relation::greater), x, end)
                          : at_root(block.body, x, end));
      has_open_end |= is_open;
    }
  }
  if (f.degree(x) == 2) {
    const RootExpression vertex = RootExpression::linear(f.derivative(x).coefficients(x), Relation::less);
    cases.push_back(vertex.guard() && at_root(block.body, x, vertex));
  }
  if (has_open_end && !goal.is_strict) cases.push_back(not_empty && vanishes_for_all(x, f));
  return cases;
}

// exists x. l <= x <= u and (f > 0 or g > 0)  ->  one block for each alternative, if that lets the ends be tested
std::optional<Cases> split_for_extreme_values(const Block& block) {
  const auto split = alternatives_of(block);
  if (!split || std::ranges::any_of(conjuncts_of(split->second), std::not_fn(&Formula::is_atom))) return std::nullopt;
  Cases cases;
  for (const Formula& alternative : split->first) cases.push_back(alternative && split->second);
  const bool pays = std::ranges::any_of(cases, [&](const Formula& body) {
    return cheapest_interval({block.variables, body, block.context, block.simplifier}).has_value();
  });
  return pays ? std::optional(cases) : std::nullopt;
}

// exists x. (A or B) and F  ->  (exists x. A and F) or (exists x. B and F), where x is the last variable
std::optional<Cases> split_on_alternatives(const Block& block) {
  const auto split =
      block.variables.size() == 1 && !block.body.has_quantifier() ? alternatives_of(block) : std::nullopt;
  if (!split) return std::nullopt;
  Cases cases;
  for (const Formula& alternative : split->first) cases.push_back(alternative && split->second);
  return cases;
}

}  // namespace thom
