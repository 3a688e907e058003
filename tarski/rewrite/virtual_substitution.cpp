#include "tarski/rewrite/virtual_substitution.hpp"

#include "lang/formula_walk.hpp"

namespace thom {
namespace {

using enum Relation;

Formula holds_for(const Polynomial& p, Relation relation) { return Formula::atom(p, relation); }

// A + B * sqrt(radicand), with the sign that a polynomial has at the root.
struct Value {
  Polynomial rational, surd;
};

Value value_at(const Polynomial& p, Variable x, const RootExpression& root, bool only_zero_matters) {
  const std::vector<Polynomial> c = p.coefficients(x);
  if (c.empty()) return {};
  Value value{c.back(), {}};
  Polynomial scale = 1;
  for (std::size_t i = c.size() - 1; i-- > 0;) {
    scale *= root.denominator;
    value = {value.rational * root.numerator + value.surd * root.radicand + c[i] * scale,
             value.surd * root.numerator + (root.direction == Sign::zero ? Polynomial() : value.rational)};
  }
  if (root.direction == Sign::negative) value.surd = -value.surd;
  if (c.size() % 2 == 1 || only_zero_matters || root.denominator_signs == greater) return value;
  const Polynomial sign = root.denominator_signs == less ? -1 : root.denominator;
  return {value.rational * sign, value.surd * sign};
}

Formula compare_at(const Polynomial& p, Relation relation, Variable x, const RootExpression& root) {
  if (relation == not_equal) return !compare_at(p, equal, x, root);
  if (relation == less_equal || relation == greater_equal) return !compare_at(p, ~relation, x, root);
  const auto [a, b] = value_at(relation == less ? -p : p, x, root, relation == equal);
  if (b.is_zero()) return holds_for(a, relation == equal ? equal : greater);
  const Polynomial norm = a * a - b * b * root.radicand;
  if (relation == equal) return holds_for(norm, equal) && holds_for(a * b, less_equal);
  return (holds_for(a, greater) && holds_for(norm, greater)) ||
         (holds_for(b, greater) && (holds_for(a, greater) || holds_for(norm, less)));
}

// On a small open interval a polynomial is zero throughout, or has one strict sign, which `strict` tests.
template <class Strict>
Formula on_open_interval(const Formula& formula, Variable x, Strict strict) {
  return map_atoms(formula, [&](const Formula& atom) {
    if (!atom.polynomial().contains(x)) return atom;
    const Relation relation = is_one_sign(atom.relation()) ? atom.relation() : ~atom.relation();
    const Formula result =
        relation == equal ? vanishes_for_all(x, atom.polynomial()) : strict(atom.polynomial(), relation);
    return is_one_sign(atom.relation()) ? result : !result;
  });
}

Formula compare_above(const Polynomial& p, Relation strict, Variable x, const RootExpression& root) {
  if (!p.contains(x)) return holds_for(p, strict);
  const Formula later = compare_above(p.derivative(x), strict, x, root);
  if (later.is_constant()) return compare_at(p, later.is_true() ? strict | equal : strict, x, root);
  return compare_at(p, strict, x, root) || (later && compare_at(p, equal, x, root));
}

}  // namespace

RootExpression RootExpression::linear(const std::vector<Polynomial>& c, Relation leading_signs) {
  return {-c[0], c[1], {}, Sign::zero, leading_signs & not_equal};
}

RootExpression RootExpression::quadratic(const std::vector<Polynomial>& c, Sign slope, Relation leading_signs) {
  return {-c[1], 2 * c[2], c[1] * c[1] - 4 * c[0] * c[2], slope, leading_signs & not_equal};
}

Formula RootExpression::guard() const {
  return holds_for(denominator, denominator_signs) && holds_for(radicand, greater_equal);
}

Formula at_root(const Formula& formula, Variable x, const RootExpression& root) {
  return map_atoms(formula, [&](const Formula& atom) {
    return atom.polynomial().contains(x) ? compare_at(atom.polynomial(), atom.relation(), x, root) : atom;
  });
}

Formula just_above_root(const Formula& formula, Variable x, const RootExpression& root) {
  return on_open_interval(formula, x,
                          [&](const Polynomial& p, Relation strict) { return compare_above(p, strict, x, root); });
}

Formula at_infinity(const Formula& formula, Variable x, Sign side) {
  return on_open_interval(formula, x, [&](const Polynomial& p, Relation strict) {
    Formula result = Formula::constant(false);
    for (const Polynomial& coefficient : p.coefficients(x)) {
      result = holds_for(coefficient, strict) || (holds_for(coefficient, equal) && result);
      if (side == Sign::negative) strict = mirrored(strict);
    }
    return result;
  });
}

}  // namespace thom
