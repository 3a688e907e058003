#include "tarski/simplify/atoms.hpp"

#include <algorithm>

#include "runtime/effort.hpp"

namespace thom {
namespace {

// `p = 0` for an irreducible p. A sum of squares vanishes where all its bases do.
Formula vanishing(const Polynomial& p, const Context& context, Shapes& shapes) {
  const std::vector<Polynomial>& squares = shapes.of(p).squares;
  if (squares.size() < 2) return Formula::atom(p, Relation::equal);
  std::vector<Formula> parts;
  for (const Polynomial& base : squares) {
    const Formula part = Formula::atom(base, Relation::equal);
    parts.push_back(part.is_atom() ? simplified_atom(part, context, shapes) : part);
  }
  return Formula::all_of(std::move(parts));
}

// For one of the relations <, = and >.
Formula simplified_comparison(const Polynomial& p, Relation relation, const Context& context, Shapes& shapes) {
  const Relation whole = context.signs_of(p);
  if (const auto truth = truth_of(relation, whole)) return Formula::constant(*truth);
  const std::vector<Factor>& factors = shapes.factorisation(p).factors;
  std::vector<Formula> zeros;  // of the factors that do not decide the sign
  std::vector<Polynomial> odd;
  Relation possible = Relation::greater;
  bool is_mirrored = false;
  for (const auto& [base, multiplicity] : factors) {
    const Relation signs = base == p ? whole : context.signs_of(base);
    possible = possible * pow(signs, multiplicity);
    const bool changes_sign = multiplicity % 2 == 1 && implies(Relation::not_equal, signs);
    if (changes_sign && relation != Relation::equal) {
      odd.push_back(base);
      continue;
    }
    is_mirrored ^= multiplicity % 2 == 1 && !admits(signs, Sign::positive);
    if (admits(signs, Sign::zero)) zeros.push_back(vanishing(base, context, shapes));
  }
  if (const auto truth = truth_of(relation, possible & whole)) return Formula::constant(*truth);
  if (relation == Relation::equal) return Formula::any_of(std::move(zeros));
  if (odd.size() == factors.size() &&
      std::ranges::all_of(factors, [](const Factor& f) { return f.multiplicity == 1; })) {
    return Formula::atom(p, relation);
  }
  Polynomial product = 1;
  for (const Polynomial& base : odd) product *= base;
  return Formula::atom(product, is_mirrored ? mirrored(relation) : relation) && !Formula::any_of(std::move(zeros));
}

}  // namespace

Formula simplified_atom(const Formula& atom, const Context& context, Shapes& shapes) {
  charge(1500);
  if (const auto truth = truth_of(atom.relation(), context.signs_of(atom.polynomial()))) {
    return Formula::constant(*truth);
  }
  const Polynomial shorter = context.reduced(atom.polynomial());
  Formula own = shorter == atom.polynomial() ? atom : Formula::atom(shorter, atom.relation());
  if (own.is_constant()) return own;
  const Relation relation = own.relation();
  const Formula result =
      simplified_comparison(own.polynomial(), is_one_sign(relation) ? relation : ~relation, context, shapes);
  return is_one_sign(relation) ? result : !result;
}

Relation signs_in(const Polynomial& p, const Context& context, Shapes& shapes) {
  const Polynomial shorter = context.reduced(p);
  const Relation lead = only(shorter.leading_integer().sign());
  if (shorter.is_constant()) return lead;
  const Polynomial normal = shorter.normalised();
  Relation product = Relation::greater;
  for (const auto& [base, multiplicity] : shapes.factorisation(normal).factors) {
    product = product * pow(context.signs_of(base), multiplicity);
  }
  return lead * (product & context.signs_of(normal));
}

}  // namespace thom
