#include "tarski/rewrite/bounds.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"

namespace thom {

Formula Bounds::paired() const {
  std::vector<Formula> atoms;
  for (const Bound& low : lower) {
    for (const Bound& high : upper) {
      const Relation relation = low.is_strict || high.is_strict ? Relation::greater : Relation::greater_equal;
      atoms.push_back(Formula::atom(low.slope * high.rest - high.slope * low.rest, relation));
    }
  }
  return Formula::all_of(std::move(atoms));
}

std::optional<Bounds> bounds_on(Variable x, const Block& block, std::size_t most_not_bounds) {
  Bounds bounds;
  std::vector<Formula> linear;
  for (const Formula& part : conjuncts_of(block.body)) {
    const bool is_linear_inequality =
        part.is_atom() && part.polynomial().degree(x) == 1 && part.relation() != mirrored(part.relation());
    (is_linear_inequality ? linear : occurs_free(x, part) ? bounds.not_bounds : bounds.others).push_back(part);
    if (bounds.not_bounds.size() > most_not_bounds) return std::nullopt;
  }
  for (const Formula& part : linear) {
    const auto [p, is_strict] = as_inequality(part).value();
    const std::vector<Polynomial> c = p.coefficients(x);
    const Relation slope = c[1].is_constant()
                               ? block.signs_of(c[1])
                               : block.simplifier.signs_of(c[1], block.context && Formula::all_of(bounds.others));
    if (slope == Relation::less || slope == Relation::greater) {
      (slope == Relation::greater ? bounds.lower : bounds.upper).push_back({c[1], c[0], is_strict});
    } else {
      bounds.not_bounds.push_back(part);
      if (bounds.not_bounds.size() > most_not_bounds) return std::nullopt;
    }
  }
  return bounds;
}

std::optional<Inequality> as_inequality(const Formula& part) {
  if (!part.is_atom() || part.relation() == mirrored(part.relation())) return std::nullopt;
  return Inequality{admits(part.relation(), Sign::negative) ? -part.polynomial() : part.polynomial(),
                    !admits(part.relation(), Sign::zero)};
}

long degree_in(const Polynomial& p, std::span<const Variable> variables) {
  charge(60 * p.term_count());
  long highest = 0;
  for (const Term& term : p.terms()) {
    long degree = 0;
    for (const auto& [x, exponent] : term.powers) degree += std::ranges::binary_search(variables, x) ? exponent : 0;
    highest = std::max(highest, degree);
  }
  return highest;
}

}  // namespace thom
