// Rules that use an equation among the conjuncts.
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "projection/subresultants.hpp"
#include "tarski/rewrite/rule.hpp"
#include "tarski/rewrite/virtual_substitution.hpp"

namespace thom {
namespace {

struct Pivot {
  Formula equation;
  Variable variable;
};

// Roughly the size of the other polynomials once the variable is replaced.
double cost_of(const Polynomial& equation, Variable x, const std::vector<Polynomial>& all) {
  const auto growth = static_cast<double>(equation.total_degree() - 1);
  double cost = 0;
  for (const Polynomial& p : all) {
    const auto degree = static_cast<double>(p.degree(x));
    if (p != equation) cost += degree * degree * (growth * growth * 4 + 1) * static_cast<double>(equation.term_count());
  }
  return cost;
}

// The cheapest equation of this degree in a variable; `penalty` weighs its leading coefficient, or refuses it.
template <class Penalty>
std::optional<Pivot> best_pivot(const Block& block, long degree, Penalty penalty) {
  std::vector<Polynomial> all;
  std::optional<Pivot> best;
  double least = 0;
  for (const Formula& part : conjuncts_of(block.body)) {
    if (!part.is_equation()) continue;
    for (const Variable x : block.variables) {
      if (part.polynomial().degree(x) != degree) continue;
      const std::optional<double> factor = penalty(part.polynomial().leading_coefficient(x));
      if (!factor) continue;
      if (all.empty()) all = polynomials_of(block.body);
      const double cost = *factor * (1 + cost_of(part.polynomial(), x, all));
      if (!best || cost < least) best = {part, x}, least = cost;
    }
  }
  return best;
}

std::optional<Pivot> best_parametric_pivot(const Block& block, long degree) {
  return best_pivot(block, degree, [&](const Polynomial& lead) -> std::optional<double> {
    return admits(block.signs_in_body(lead), Sign::zero) ? 4.0 + static_cast<double>(lead.term_count()) : 1;
  });
}

// The roots, and the case where the leading coefficient vanishes and the equation drops in degree.
std::optional<Cases> solved(const Block& block, const std::optional<Pivot>& pivot) {
  if (!pivot) return std::nullopt;
  const Variable x = pivot->variable;
  const std::vector<Polynomial> c = pivot->equation.polynomial().coefficients(x);
  std::vector<Formula> others = conjuncts_of(block.body);
  std::erase(others, pivot->equation);
  const Formula rest = Formula::all_of(std::move(others));
  const Relation signs = block.signs_in_body(c.back());
  Cases cases;
  const auto add_root = [&](const RootExpression& root) { cases.push_back(root.guard() && at_root(rest, x, root)); };
  if (c.size() == 2) {
    add_root(RootExpression::linear(c, signs));
  } else {
    for (const Sign slope : {Sign::positive, Sign::negative}) add_root(RootExpression::quadratic(c, slope, signs));
  }
  if (admits(signs, Sign::zero)) {
    const Polynomial lower = pivot->equation.polynomial().reductum(x);
    cases.push_back(Formula::atom(c.back(), Relation::equal) && Formula::atom(lower, Relation::equal) && rest);
  }
  return cases;
}

bool has_bound_equation(const Formula& formula, const Block& block) {
  return std::ranges::any_of(conjuncts_of(formula), [&](const Formula& part) {
    return part.is_equation() &&
           std::ranges::any_of(block.variables, [&](Variable x) { return part.polynomial().contains(x); });
  });
}

// The total degree in the variables of the block, and how many terms have it.
std::pair<long, long> bound_size(const Polynomial& p, const Block& block) {
  long highest = 0, count = 0;
  for (const Term& term : p.terms()) {
    long degree = 0;
    for (const auto& [x, exponent] : term.powers) {
      degree += std::ranges::binary_search(block.variables, x) ? exponent : 0;
    }
    count = degree > highest ? 1 : count + (degree == highest ? 1 : 0);
    highest = std::max(highest, degree);
  }
  return {highest, count};
}

}  // namespace

// exists x. 2x = t and F(x)  ->  F(t/2)
std::optional<Cases> solve_linear_equation(const Block& block) {
  return solved(block, best_pivot(block, 1, [](const Polynomial& lead) {
                  return lead.is_constant() ? std::optional(1.0) : std::nullopt;
                }));
}

// exists x. ax = t and F(x)  ->  (a != 0 and F(t/a)) or exists x. a = 0 and t = 0 and F(x)
std::optional<Cases> solve_parametric_linear_equation(const Block& block) {
  return solved(block, best_parametric_pivot(block, 1));
}

// exists x. ax^2 + bx + c = 0 and F(x)  ->  F at either root, or a = 0 and bx + c = 0 and F(x)
std::optional<Cases> solve_quadratic_equation(const Block& block) {
  return solved(block, best_parametric_pivot(block, 2));
}

// exists x. (f = 0 and A or g = 0 and B or C) and F  ->  one block for each alternative
std::optional<Cases> split_on_equations(const Block& block) {
  std::vector<Formula> parts = conjuncts_of(block.body);
  std::optional<Formula> best;
  for (const Formula& part : parts) {
    if (part.kind() != Formula::Kind::disjunction) continue;
    const std::vector<Formula> alternatives = disjuncts_of(part);
    const auto is_plain = [&](const Formula& alternative) {
      return !has_bound_equation(alternative, block) &&
             std::ranges::any_of(block.variables, [&](Variable x) { return occurs_free(x, alternative); });
    };
    const bool pays = std::ranges::none_of(alternatives, is_plain);
    if (pays && (!best || alternatives.size() < disjuncts_of(*best).size())) best = part;
  }
  if (!best) return std::nullopt;
  std::erase(parts, *best);
  Cases cases;
  for (const Formula& alternative : disjuncts_of(*best)) cases.push_back(alternative && Formula::all_of(parts));
  return cases;
}

// f = 0 and g = 0  ->  f = 0 and (g mod f) = 0, where that lowers the degree, as two circles give a line.
std::optional<Cases> reduce_equations(const Block& block) {
  std::vector<Formula> parts = conjuncts_of(block.body);
  for (Formula& target : parts) {
    if (!target.is_equation()) continue;
    const Polynomial g = target.polynomial();
    for (const Formula& other : parts) {
      if (!other.is_equation() || other == target) continue;
      const Polynomial& f = other.polynomial();
      for (const Variable x : block.variables) {
        if (f.degree(x) < 2 || g.degree(x) < f.degree(x) || !f.leading_coefficient(x).is_constant()) continue;
        const Polynomial rest = pseudo_remainder(g, f, x);
        if (bound_size(rest, block) >= bound_size(g, block)) continue;
        target = Formula::atom(rest, Relation::equal);
        return Cases{Formula::all_of(parts)};
      }
    }
  }
  return std::nullopt;
}

// exists x. f(x) = 0 and g(x) = 0 and F(x)  ->  one case for each degree of their gcd, with the gcd as its equation.
// Where f keeps its degree, the gcd is the first subresultant whose principal coefficient is not zero, or else f.
std::optional<Cases> pass_to_gcd(const Block& block) {
  if (block.variables.size() != 1) return std::nullopt;
  const Variable x = block.variables.front();
  std::vector<Formula> parts = conjuncts_of(block.body);
  const auto others = std::stable_partition(parts.begin(), parts.end(), std::mem_fn(&Formula::is_equation));
  if (others - parts.begin() < 2) return std::nullopt;
  std::ranges::stable_sort(parts.begin(), others, {}, [&](const Formula& own) { return own.polynomial().degree(x); });
  const Polynomial f = parts[0].polynomial(), g = parts[1].polynomial();
  const auto is_zero = [](const Polynomial& p) { return Formula::atom(p, Relation::equal); };
  const Formula rest = Formula::all_of({parts.begin() + 2, parts.end()}), drops = is_zero(f.leading_coefficient(x));
  Cases cases{drops && is_zero(f.reductum(x)) && is_zero(g) && rest};
  Formula earlier_vanish = !drops;
  for (long j = 0; const Polynomial& member : subresultants(f, g, x)) {
    const Formula vanishes = is_zero(member.coefficient(x, j));
    if (j++ > 0) cases.push_back(earlier_vanish && !vanishes && is_zero(member) && rest);
    earlier_vanish = earlier_vanish && vanishes;
  }
  cases.push_back(earlier_vanish && is_zero(f) && rest);
  return cases;
}

}  // namespace thom
