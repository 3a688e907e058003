#include "lang/read/term_builder.hpp"

#include <algorithm>

namespace thom {
namespace {

constexpr std::size_t most_cases = 16;
constexpr std::size_t most_guard_atoms = 64;

const Piecewise& zero() {
  static const Piecewise term(Rational(0));
  return term;
}

// Where the term is defined, so that its own condition need not be repeated.
Piecewise taken_as_defined(Piecewise term) {
  term.defined = {};
  return term;
}

}  // namespace

Piecewise::Case TermBuilder::fraction_sum(const Case& a, const Case& b) {
  if (a.denominator == b.denominator) {
    const Polynomial numerators[] = {a.numerator, b.numerator};
    return {{}, budget.sum(numerators), a.denominator};
  }
  budget.product(a.denominator, b.denominator);  // which refuses denominators that are too large for a gcd
  const Polynomial common = gcd(a.denominator, b.denominator);
  const Polynomial a_scale = exact_quotient(b.denominator, common);
  const Polynomial b_scale = exact_quotient(a.denominator, common);
  const Polynomial numerators[] = {budget.product(a.numerator, a_scale), budget.product(b.numerator, b_scale)};
  return {{}, budget.sum(numerators), budget.product(a.denominator, a_scale)};
}

Piecewise TermBuilder::polynomial_sum(const std::vector<Piecewise>& terms) {
  Integer common = 1;
  for (const Piecewise& term : terms) {
    common = lcm(common, term.cases[0].denominator.leading_integer());
    budget.spend(common.bits() / 64.0);
  }
  std::vector<Polynomial> summands;
  summands.reserve(terms.size());
  for (const Piecewise& term : terms) {
    const Integer& own = term.cases[0].denominator.leading_integer();
    const Polynomial& numerator = term.cases[0].numerator;
    summands.push_back(own == common ? numerator : budget.product(numerator, exact_quotient(common, own)));
  }
  Piecewise total(budget.sum(summands));
  if (!common.is_one()) total.cases[0].denominator = common;
  return total;
}

Piecewise TermBuilder::sum(std::vector<Piecewise> terms) {
  const auto others = std::stable_partition(terms.begin(), terms.end(), std::mem_fn(&Piecewise::is_polynomial));
  const std::vector<Piecewise> piecewise(others, terms.end());
  terms.erase(others, terms.end());
  Piecewise total = terms.empty() ? zero() : polynomial_sum(terms);
  for (const Piecewise& term : piecewise) {
    total = tamed(combine(total, term, [&](const Case& a, const Case& b) { return fraction_sum(a, b); }));
  }
  return total;
}

Piecewise TermBuilder::negated(Piecewise term) {
  for (Case& piece : term.cases) {
    budget.spend(piece.numerator.term_count() * (2 + piece.numerator.coefficient_bits() / 64.0));
    piece.numerator = -piece.numerator;
  }
  return term;
}

Piecewise TermBuilder::product(const Piecewise& a, const Piecewise& b) {
  const auto multiply = [&](const Case& p, const Case& q) {
    return Case{{}, budget.product(p.numerator, q.numerator), budget.product(p.denominator, q.denominator)};
  };
  if (!a.is_polynomial() || !b.is_polynomial()) return tamed(combine(a, b, multiply));
  Piecewise result;
  result.cases.push_back(multiply(a.cases[0], b.cases[0]));
  return result;
}

Piecewise TermBuilder::power(Piecewise base, const Integer& exponent) {
  for (Case& piece : base.cases) {
    piece.numerator = budget.power(piece.numerator, exponent);
    if (piece.denominator != 1) piece.denominator = budget.power(piece.denominator, exponent);
  }
  return base;
}

Piecewise TermBuilder::quotient(const Piecewise& dividend, const Piecewise& divisor) {
  Piecewise reciprocal = divisor;
  reciprocal.defined = compare_with_zero(divisor, Relation::not_equal);
  for (Case& piece : reciprocal.cases) {
    std::swap(piece.numerator, piece.denominator);
    if (piece.denominator.is_zero()) piece.denominator = 1;  // where the quotient is undefined anyway
    if (piece.denominator.leading_integer().sign() == Sign::negative) {
      piece = {piece.guard, -piece.numerator, -piece.denominator};
    }
  }
  return product(dividend, reciprocal);
}

Piecewise TermBuilder::total_quotient(const Piecewise& dividend, const Piecewise& divisor) {
  Piecewise proper = quotient(dividend, divisor);
  if (proper.defined.is_true()) return proper;
  return choice(proper.defined, taken_as_defined(proper),
                Piecewise(helpers.application(UnknownFunction::quotient_by_zero, {dividend})));
}

Piecewise TermBuilder::square_root(const Piecewise& radicand) {
  if (const auto value = radicand.constant(); value && value->sign() != Sign::negative) {
    const Rational root(floor_sqrt(value->numerator()), floor_sqrt(value->denominator()));
    budget.spend(value->bits() / 8.0);
    if (root * root == *value) return Piecewise(root);
  }
  Piecewise root(helpers.define([&](const Piecewise& h) {
    return compare_with_zero(h, Relation::greater_equal) &&
           compare(product(h, h), Relation::equal, taken_as_defined(radicand));
  }));
  root.defined = compare_with_zero(radicand, Relation::greater_equal);
  return root;
}

Piecewise TermBuilder::total_root(const Piecewise& radicand, long degree) {
  if (degree == 2 && radicand.constant().value_or(-1) >= 0) return square_root(radicand);
  const Formula exists = degree % 2 == 1 ? Formula() : compare_with_zero(radicand, Relation::greater_equal);
  Piecewise root(helpers.define([&](const Piecewise& h) {
    const Formula has_power = compare(power(h, degree), Relation::equal, radicand);
    return degree % 2 == 1 ? has_power
                           : compare_with_zero(h, Relation::greater_equal) &&
                                 (has_power || (!exists && compare_with_zero(h, Relation::equal)));
  }));
  return exists.is_true()
             ? root
             : choice(exists, root, Piecewise(helpers.application(helpers.root_of_negatives(degree), {radicand})));
}

Piecewise TermBuilder::choice(const Formula& condition, const Piecewise& then, const Piecewise& otherwise) {
  if (then == otherwise) return then;
  Piecewise result;
  result.defined = then.defined && otherwise.defined;
  for (const bool taken : {true, false}) {
    for (const Case& piece : (taken ? then : otherwise).cases) {
      budget.spend_on_steps(1);
      const Formula guard = (taken ? condition : !condition) && piece.guard;
      if (!guard.is_false()) result.cases.push_back({guard, piece.numerator, piece.denominator});
    }
  }
  return tamed(std::move(result));
}

Piecewise TermBuilder::absolute(const Piecewise& term) {
  return choice(compare_with_zero(taken_as_defined(term), Relation::greater_equal), term, negated(term));
}

Piecewise TermBuilder::extreme(const std::vector<Piecewise>& terms, Relation side) {
  const Relation weakly = side | Relation::equal;
  std::vector<Formula> defined;
  std::vector<Piecewise> values;
  for (const Piecewise& term : terms) {
    defined.push_back(term.defined);
    values.push_back(taken_as_defined(term));
  }
  Piecewise result;
  if (values.size() > most_cases / 2) {
    result = Piecewise(helpers.define([&](const Piecewise& h) {
      std::vector<Formula> bounds;
      std::vector<Formula> attained;
      for (const Piecewise& value : values) {
        bounds.push_back(compare(h, weakly, value));
        attained.push_back(compare(h, Relation::equal, value));
      }
      return Formula::all_of(bounds) && Formula::any_of(attained);
    }));
  } else {
    for (std::size_t i = 0; i < values.size(); ++i) {
      std::vector<Formula> wins;  // a tie goes to the earlier term
      for (std::size_t j = 0; j < values.size(); ++j) {
        if (j != i) wins.push_back(compare(values[i], j < i ? side : weakly, values[j]));
      }
      for (const Case& piece : values[i].cases) {
        const Formula guard = Formula::all_of(wins) && piece.guard;
        if (!guard.is_false()) result.cases.push_back({guard, piece.numerator, piece.denominator});
      }
    }
  }
  result.defined = Formula::all_of(defined);
  return tamed(std::move(result));
}

Formula TermBuilder::sign_condition(const Case& fraction, Relation relation) {
  Formula direct = budget.atom(fraction.numerator, relation);
  if (fraction.denominator.is_constant() || mirrored(relation) == relation) return direct;
  return (budget.atom(fraction.denominator, Relation::greater) && direct) ||
         (budget.atom(fraction.denominator, Relation::less) && budget.atom(fraction.numerator, mirrored(relation)));
}

Formula TermBuilder::compare(const Piecewise& a, Relation relation, const Piecewise& b) {
  if (a.is_polynomial() && b.is_polynomial()) return compare_with_zero(polynomial_sum({a, negated(b)}), relation);
  const auto add = [&](const Case& p, const Case& q) { return fraction_sum(p, q); };
  return compare_with_zero(combine(a, negated(b), add), relation);
}

Formula TermBuilder::compare_with_zero(const Piecewise& term, Relation relation) {
  if (term.is_polynomial()) return sign_condition(term.cases[0], relation);
  std::vector<Formula> cases;
  cases.reserve(term.cases.size());
  for (const Case& piece : term.cases) cases.push_back(piece.guard && sign_condition(piece, relation));
  return budget.checked(term.defined && Formula::any_of(std::move(cases)));
}

Piecewise TermBuilder::combine(Piecewise a, Piecewise b,
                               const std::function<Case(const Case&, const Case&)>& operation) {
  while (a.cases.size() > 1 && b.cases.size() > 1 && a.cases.size() * b.cases.size() > most_cases) {
    Piecewise& larger = a.cases.size() >= b.cases.size() ? a : b;
    larger = named(larger);
  }
  Piecewise result;
  result.defined = budget.checked(a.defined && b.defined);
  for (const Case& p : a.cases) {
    for (const Case& q : b.cases) {
      budget.spend_on_steps(1);
      const Formula guard = p.guard && q.guard;
      if (guard.is_false()) continue;
      result.cases.push_back(operation(p, q));
      result.cases.back().guard = guard;
    }
  }
  return result;
}

// The helper is zero where the term is undefined, so that it has one value everywhere.
Piecewise TermBuilder::named(const Piecewise& term) {
  Piecewise name(helpers.define([&](const Piecewise& h) {
    return compare(h, Relation::equal, term) || (!term.defined && compare_with_zero(h, Relation::equal));
  }));
  name.defined = term.defined;
  return name;
}

Piecewise TermBuilder::tamed(Piecewise term) {
  if (term.cases.empty()) term.cases = zero().cases;  // it is defined nowhere
  if (term.cases.size() == 1) term.cases[0].guard = {};
  std::size_t guard_atoms = 0;
  for (const Case& piece : term.cases) guard_atoms += std::min(piece.guard.atom_count(), most_guard_atoms + 1);
  return term.cases.size() > most_cases || guard_atoms > most_guard_atoms ? named(term) : std::move(term);
}

}  // namespace thom
