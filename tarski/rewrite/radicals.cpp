#include "tarski/rewrite/radicals.hpp"

#include <algorithm>
#include <optional>

#include "lang/formula_walk.hpp"
#include "projection/subresultants.hpp"

namespace thom {
namespace {

struct Radical {
  Variable variable;
  Formula definition, has_value;
};

// Takes `k*h^n = p`, and `h >= 0` if n is even, out of the parts. None of the open variables is in p.
std::optional<Radical> take_radical(std::vector<Formula>& parts, const std::vector<Variable>& open) {
  for (const Formula& part : parts) {
    if (!part.is_equation()) continue;
    std::vector<Variable> own;
    std::ranges::set_intersection(part.polynomial().variables(), open, std::back_inserter(own));
    if (own.size() != 1) continue;
    const Variable h = own[0];
    const long degree = part.polynomial().degree(h);
    const Polynomial k = part.polynomial().leading_coefficient(h), p = -part.polynomial().coefficient(h, 0);
    if (degree < 2 || !k.is_constant() || k * Polynomial(h, degree) - p != part.polynomial()) continue;
    const Formula sign = degree % 2 == 0 ? Formula::atom(Polynomial(h), Relation::greater_equal) : Formula();
    if (degree % 2 == 0 && std::ranges::count(parts, sign) == 0) continue;
    const Formula equation = part;
    std::erase(parts, equation);
    std::erase(parts, sign);
    return Radical{h, equation && sign, degree % 2 == 0 ? Formula::atom(k * p, Relation::greater_equal) : Formula()};
  }
  return std::nullopt;
}

// Where the other radicals can take up the factor r = sqrt(c), as in sqrt(x) + sqrt(y) > sqrt(2), no arithmetic with it
// is needed. The body has all definitions as conjuncts.
Formula without_constant_radical(const Formula& body, const std::vector<Variable>& radicals) {
  for (const Formula& part : conjuncts_of(body)) {
    if (!part.is_equation() || part.polynomial().variables().size() != 1 || part.polynomial().total_degree() != 2)
      continue;
    const Polynomial& square = part.polynomial();
    const Variable r = square.main_variable();
    if (std::ranges::count(radicals, r) == 0 || square.term_count() != 2 ||
        square.constant_term().sign() != Sign::negative)
      continue;
    if (std::ranges::count(conjuncts_of(body), Formula::atom(Polynomial(r), Relation::greater_equal)) == 0) continue;
    bool is_gone = true;
    Formula scaled = map_atoms(body, [&](const Formula& atom) {
      Polynomial p = atom.polynomial();
      for (const Variable h : radicals) p = h == r ? p : p.substituted(h, Polynomial(h) * Polynomial(r));
      p = pseudo_remainder(p, square, r);
      is_gone = is_gone && (p.coefficient(r, 0).is_zero() || p.coefficient(r, 1).is_zero());
      return Formula::atom(p.coefficient(r, 0) + p.coefficient(r, 1), atom.relation());
    });
    if (is_gone) return scaled;
  }
  return body;
}

// The same as an `exists` over radicals alone, with `forall`.
std::optional<Formula> as_universal(const Formula& block) {
  std::vector<Formula> parts = conjuncts_of(block.body());
  std::vector<Variable> open = sorted_distinct(block.bound());
  Formula defined, outside, inside;
  while (!open.empty()) {
    const std::optional<Radical> radical = take_radical(parts, open);
    if (!radical) return std::nullopt;
    const bool is_nested =
        std::ranges::any_of(block.bound(), [&](Variable h) { return occurs_free(h, radical->has_value); });
    if (is_nested) inside = inside && implication(defined, radical->has_value);
    if (!is_nested) outside = outside && radical->has_value;
    defined = defined && radical->definition;
    std::erase(open, radical->variable);
  }
  const Formula failure = defined && !Formula::all_of(std::move(parts));
  return outside && Formula::forall(block.bound(), inside.is_true() ? !without_constant_radical(failure, block.bound())
                                                                    : inside && !failure);
}

Formula under(std::optional<Formula::Kind> outer, const Formula& formula) {
  return map_quantified_parts(formula, [&](const Formula& part) {
    if (outer && part.kind() != outer && !part.body().has_quantifier()) {
      const bool is_universal = part.kind() == Formula::Kind::forall;
      if (const auto turned = as_universal(is_universal ? !part : part)) return is_universal ? !*turned : *turned;
    }
    return part.body().has_quantifier() ? part.with_body(under(part.kind(), part.body())) : part;
  });
}

}  // namespace

Formula with_radicals_in_outer_blocks(const Formula& formula, bool is_under_exists) {
  return under(is_under_exists ? std::optional(Formula::Kind::exists) : std::nullopt, formula);
}

}  // namespace thom
