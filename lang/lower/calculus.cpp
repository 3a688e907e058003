#include "lang/lower/calculus.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"

namespace thom {

Piecewise Calculus::radical(const Piecewise& radicand, long degree, Branch branch) {
  Piecewise inner = radicand;
  inner.defined = {};
  Piecewise root =
      degree == 2 ? builder_.square_root(radicand) : Piecewise(builder_.helpers.define([&](const Piecewise& h) {
        const Formula has_power = builder_.compare(builder_.power(h, degree), Relation::equal, inner);
        return branch == Branch::real ? has_power : builder_.compare_with_zero(h, Relation::greater_equal) && has_power;
      }));
  if (degree > 2)
    root.defined =
        branch == Branch::real ? radicand.defined : builder_.compare_with_zero(radicand, Relation::greater_equal);
  if (root.constant()) return root;
  const Variable h = root.cases[0].numerator.main_variable();
  if (degree == 2) squares_.emplace(h, radicand);
  add_rule(h, [this, radicand, degree, h](Variable x) {
    const Piecewise inner_slope = derivative(radicand, x);
    if (!depends_on(radicand, x)) return Piecewise(Rational(0));
    return builder_.quotient(inner_slope, Piecewise(Polynomial(h, degree - 1) * degree));
  });
  return root;
}

const Piecewise* Calculus::square_of(const Piecewise& term) const {
  if (term.cases.size() != 1 || term.cases[0].numerator.is_constant() || term.cases[0].denominator != 1) return nullptr;
  const auto square = squares_.find(term.cases[0].numerator.main_variable());
  return square != squares_.end() && term.cases[0].numerator == Polynomial(square->first) ? &square->second : nullptr;
}

bool Calculus::depends_on(const Piecewise& term, Variable x) {
  return builder_.helpers.depends_on(term, [&](Variable y) {
    return y == x || (rules_.contains(y) && !builder_.helpers.contains(y) && rules_.at(y)(x).constant() != Rational(0));
  });
}

Piecewise Calculus::derivative_of_variable(Variable y, Variable x) {
  if (y == x || !depends_on(Piecewise(y), x)) return Piecewise(Rational(y == x ? 1 : 0));
  if (const auto known = known_.find({y, x}); known != known_.end()) return known->second;
  if (!rules_.contains(y))
    builder_.budget.refuse("a term with cases, such as `abs`, `max` or `if`, has no derivative here");
  return known_.emplace(std::pair(y, x), rules_.at(y)(x)).first->second;
}

Piecewise Calculus::derivative(const Polynomial& p, Variable x) {
  std::vector<Piecewise> summands;
  for (const Variable y : p.variables()) {
    const Piecewise inner = derivative_of_variable(y, x);
    builder_.budget.spend_on_steps(1 + static_cast<double>(p.term_count()) / 8);
    if (inner.constant() != Rational(0)) summands.push_back(builder_.product(Piecewise(p.derivative(y)), inner));
  }
  return builder_.sum(std::move(summands));
}

Piecewise Calculus::derivative(const Piecewise& term, Variable x) {
  std::optional<Piecewise> result;
  for (const auto& [guard, numerator, denominator] : term.cases) {
    Piecewise where(Rational(0));
    where.defined = guard;
    if (depends_on(where, x))
      builder_.budget.refuse("a term with cases, such as `abs`, `max` or `if`, has no derivative here");
    // The denominator is not zero where the term is defined.
    const Piecewise above =
        builder_.sum({builder_.product(derivative(numerator, x), Piecewise(denominator)),
                      builder_.negated(builder_.product(Piecewise(numerator), derivative(denominator, x)))});
    Piecewise reciprocal(Rational(1));
    reciprocal.cases[0].denominator = builder_.budget.power(denominator, 2);
    Piecewise own = builder_.product(above, reciprocal);
    for (Piecewise::Case& piece : own.cases) {
      const Polynomial common = gcd(piece.numerator, piece.denominator);
      piece = {piece.guard, exact_quotient(piece.numerator, common), exact_quotient(piece.denominator, common)};
    }
    result = result ? builder_.choice(guard, own, *result) : own;
  }
  result->defined = term.defined && result->defined;
  return *result;
}

Piecewise Calculus::substituted(const Piecewise& term, Variable x, const Piecewise& value) {
  const std::vector<Variable> variables = term.variables();
  const bool is_hidden =
      std::ranges::any_of(variables, [&](Variable y) { return y != x && depends_on(Piecewise(y), x); });
  if (is_hidden || term.cases.size() > 1) builder_.budget.refuse("this derivative can only be taken at a variable");
  const auto at_value = [&](const Polynomial& p) {
    Piecewise total(Rational(0));
    for (long k = p.degree(x); k >= 0; --k)
      total = builder_.sum({builder_.product(total, value), Piecewise(p.coefficient(x, k))});
    return total;
  };
  Piecewise result = builder_.quotient(at_value(term.cases[0].numerator), at_value(term.cases[0].denominator));
  result.defined = result.defined && map_atoms(term.defined, [&](const Formula& atom) {
                     return builder_.compare_with_zero(at_value(atom.polynomial()), atom.relation());
                   });
  return result;
}

// Bisection, guided by Sturm's sequence.
Formula isolated_root(const Polynomial& p, long index, ExpansionBudget& budget) {
  const Variable x = p.main_variable();
  const Polynomial squarefree = exact_quotient(p, gcd(p, p.derivative(x)));
  std::vector<Polynomial> chain{squarefree, squarefree.derivative(x)};
  while (chain.back().contains(x)) {
    const Polynomial divisor = chain.back().normalised();
    chain.push_back(-pseudo_remainder(chain.end()[-2], divisor, x).primitive());
    budget.spend(chain.back().term_count() * (2 + chain.back().coefficient_bits() / 64.0));
  }
  const auto variations = [&](const Rational& value) {
    long count = 0;
    Sign last = Sign::zero;
    for (const Polynomial& member : chain) {
      budget.spend_on_steps(1);
      const Sign sign = member.specialised(x, value).constant_term().sign();
      if (sign != Sign::zero) count += std::exchange(last, sign) == -sign ? 1 : 0;
    }
    return count;
  };
  // Invariant: the root lies in (low, high], and `below` and `up_to` roots are at most these.
  Rational high = Rational(1).times_power_of_two(squarefree.coefficient_bits() + 1), low = -high;
  const long at_start = variations(low);
  long below = 0, up_to = at_start - variations(high);
  if (index > up_to) return Formula::constant(false);
  while (up_to - below > 1) {
    const Rational middle = (low + high).times_power_of_two(-1);
    const long count = at_start - variations(middle);
    (count >= index ? high : low) = middle;
    (count >= index ? up_to : below) = count;
  }
  return Formula::all_of({Formula::atom(squarefree, Relation::equal), Formula::atom(offset(x, low), Relation::greater),
                          Formula::atom(offset(x, high), Relation::less_equal)});
}

}  // namespace thom
