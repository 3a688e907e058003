#include "tarski/simplify/shapes.hpp"

#include <algorithm>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

bool is_square(const Term& term) {
  return term.coefficient.sign() == Sign::positive &&
         std::ranges::all_of(term.powers, [](const Power& power) { return power.exponent % 2 == 0; });
}

// Whether p is a sum of squares, by its terms or by completing squares: 4a(ax^2 + bx + c) = (2ax + b)^2 + 4ac - b^2.
bool collect_squares(const Polynomial& p, std::vector<Polynomial>& bases) {
  if (p.is_zero()) return true;
  if (p.total_degree() % 2 == 1 || p.leading_integer().sign() == Sign::negative) return false;
  if (std::ranges::any_of(p.variables(), [&](Variable x) { return p.degree(x) % 2 == 1; })) return false;
  std::vector<Term> terms = p.terms();
  if (std::ranges::all_of(terms, is_square)) {
    for (Term& term : terms) bases.push_back(Polynomial::from_terms({&term, 1}));
    return true;
  }
  if (p.term_count() > tuned_count<"simplify.most_terms_to_complete">()) return false;
  for (const Variable x : p.variables()) {
    if (p.degree(x) != 2) continue;
    const std::vector<Polynomial> c = p.coefficients(x);
    if (!c[2].is_constant()) continue;
    bases.push_back(p.derivative(x));
    return c[2].leading_integer().sign() == Sign::positive &&
           collect_squares((4 * c[2] * c[0] - c[1] * c[1]).primitive(), bases);
  }
  return false;
}

}  // namespace

const Shape& Shapes::of(const Polynomial& p) {
  charge(40);
  if (const auto known = shapes_.find(p); known != shapes_.end()) return known->second;
  const Integer constant = p.constant_term();
  const Polynomial rest = constant.is_zero() ? p : p - constant;
  Shape shape{rest.primitive(), Rational(-constant, rest.content()), p.terms()};
  if (collect_squares(p, shape.squares)) {
    shape.signs =
        std::ranges::any_of(shape.squares, &Polynomial::is_constant) ? Relation::greater : Relation::greater_equal;
  } else {
    shape.squares.clear();
  }
  return shapes_.emplace(p, std::move(shape)).first->second;
}

const Factorisation& Shapes::factorisation(const Polynomial& p) {
  charge(40);
  if (const auto known = factorisations_.find(p); known != factorisations_.end()) return known->second;
  std::optional<Factorisation> found = within(tuned_work<"simplify.factoring">(), [&] { return factor(p); });
  if (!found) found = within(tuned_work<"simplify.factoring">(), [&] { return squarefree_factor(p); });
  return factorisations_.emplace(p, found.value_or(Factorisation{1, {{p, 1}}})).first->second;
}

}  // namespace thom
