#include <algorithm>

#include "algebra/factor.hpp"
#include "projection/block/border.hpp"
#include "projection/subresultants.hpp"

namespace thom {
namespace {

// A polynomial that vanishes where the condition does, on the branches on which it is not always zero: the lowest
// coefficient of the polynomial whose roots are its values.
std::optional<Polynomial> norm_on_other_branches(const Family& family, const Polynomial& condition) {
  Variable value = condition.main_variable();
  for (const Polynomial& equation : family.equations) value = std::max(value, equation.main_variable());
  value = successor(value);
  std::vector<Polynomial> equations = family.equations;
  equations.push_back(condition - Polynomial(value));
  const std::optional<Polynomial> values = eliminant(equations, family.unknowns);
  if (!values) return std::nullopt;
  const std::vector<Polynomial> coefficients = values->coefficients(value);
  return *std::ranges::find_if_not(coefficients, &Polynomial::is_zero);
}

// A condition in one unknown alone needs nothing but that unknown's eliminants.
bool add_norm_by_eliminants(const Family& family, const Polynomial& condition, SquareBorder& border) {
  const auto occurs = [&](Variable x) { return condition.contains(x); };
  if (std::ranges::count_if(family.unknowns, occurs) != 1) return false;
  const auto x = std::ranges::find_if(family.unknowns, occurs);
  std::optional<Polynomial> norm = 1;
  for (const Polynomial& eliminant : border.eliminants[x - family.unknowns.begin()]) {
    const std::optional<Polynomial> cofactor = try_divide(condition, eliminant);
    if (cofactor && cofactor->contains(*x)) return false;
    if (cofactor) norm.reset();
    if (!cofactor) border.events.push_back(resultant(eliminant, condition, *x));
    if (norm) *norm *= border.events.back();
  }
  border.norms.push_back(norm);
  return true;
}

}  // namespace

std::vector<Polynomial> collisions(const SquareBorder& border, std::size_t i, Variable unknown) {
  const std::vector<Polynomial>& eliminants = border.eliminants[i];
  std::vector<Polynomial> events;
  for (auto p = eliminants.begin(); p != eliminants.end(); ++p) {
    events.push_back(discriminant(*p, unknown));
    for (auto q = eliminants.begin(); q != p; ++q) events.push_back(resultant(*p, *q, unknown));
  }
  return events;
}

std::optional<SquareBorder> square_border(const Family& family, const IsIrrelevant& is_irrelevant) {
  SquareBorder border;
  // If the roots for one unknown are simple, there is at most one solution over each, and solutions can only meet where
  // these roots do.
  std::optional<std::size_t> separating;
  for (std::size_t i = 0; i < family.unknowns.size(); ++i) {
    const Variable x = family.unknowns[i];
    std::vector<Variable> others = family.unknowns;
    std::erase(others, x);
    const std::optional<ResultantChain> chain = resultant_chain(family.equations, others);
    if (!chain || chain->remaining.size() != 1) return std::nullopt;
    if (i == 0) border.chain = *chain;
    const Polynomial& whole = chain->remaining.front();
    border.escape.push_back(whole.leading_coefficient(x));
    std::vector<Polynomial>& eliminants = border.eliminants.emplace_back();
    bool is_squarefree = chain->counts_solutions();
    for (const auto& [p, multiplicity] : factor(whole).factors) {
      if (!p.contains(x) || is_irrelevant(p)) continue;
      eliminants.push_back(p);
      is_squarefree &= multiplicity == 1;
    }
    if (is_squarefree && !separating) separating = i;
  }
  border.is_transversal = separating.has_value();
  for (std::size_t i = 0; i < family.unknowns.size(); ++i) {
    if (separating && i != separating) continue;
    for (const Polynomial& event : collisions(border, i, family.unknowns[i])) border.events.push_back(event);
  }
  for (const Polynomial& condition : family.conditions) {
    if (add_norm_by_eliminants(family, condition, border)) continue;
    std::vector<Polynomial> equations = family.equations;
    equations.push_back(condition);
    border.norms.push_back(eliminant(equations, family.unknowns));
    const std::optional<Polynomial> event =
        border.norms.back() ? border.norms.back() : norm_on_other_branches(family, condition);
    if (!event) return std::nullopt;
    border.events.push_back(*event);
  }
  return border;
}

}  // namespace thom
