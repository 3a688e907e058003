#include "tarski/search/linear/model_projection.hpp"

#include <algorithm>
#include <unordered_set>

#include "runtime/effort.hpp"

namespace thom::search {
namespace {

// `slope * x + rest relation 0`, with a positive slope.
struct Bound {
  Polynomial polynomial;
  Integer slope;
  Relation relation;
  Rational slack;  // the distance of x from the bound, in the model

  bool is_strict() const { return !admits(relation, Sign::zero); }
  bool is_lower() const { return admits(relation, Sign::positive); }
};

Bound bound_on(Variable x, const Formula& atom, const Model& model) {
  const Polynomial& p = atom.polynomial();
  const Integer slope = p.coefficient(x, 1).constant_term();
  const Rational value = p.evaluated([&](Variable y) { return *model.rational(y); });
  const Relation relation = atom.relation() == Relation::not_equal ? only(value.sign()) : atom.relation();
  return {slope.sign() == Sign::positive ? p : -p, abs(slope), relation * only(slope.sign()), abs(value / slope)};
}

// Puts x on an equation, or else on or next to its nearest bound (Loos and Weispfenning).
std::vector<Formula> eliminate_from(const std::vector<Bound>& bounds) {
  const Bound& pivot = *std::ranges::min_element(bounds, {}, [](const Bound& bound) {
    return std::tuple(bound.relation != Relation::equal, bound.slack, !bound.is_strict());
  });
  const bool is_equation = pivot.relation == Relation::equal;
  const auto is_on_same_side = [&](const Bound& bound) { return bound.is_lower() == pivot.is_lower(); };
  if (!is_equation && std::ranges::all_of(bounds, is_on_same_side)) return {};
  std::vector<Formula> atoms;
  for (const Bound& bound : bounds) {
    Relation relation = bound.relation;
    if (pivot.is_strict()) {
      relation = is_on_same_side(bound) ? relation | Relation::equal : relation & Relation::not_equal;
    }
    atoms.push_back(Formula::atom(bound.polynomial * pivot.slope - pivot.polynomial * bound.slope, relation));
  }
  return atoms;
}

}  // namespace

std::vector<Formula> project_around(const Model& model, std::vector<Formula> atoms, std::vector<Variable> variables) {
  while (!variables.empty()) {
    charge(20 * static_cast<Work>(atoms.size() + variables.size()));
    auto next = variables.begin();
    for (const Formula& atom : atoms) {
      if (atom.relation() != Relation::equal) continue;
      const auto solvable = std::ranges::find_if(variables, [&](Variable x) { return atom.polynomial().contains(x); });
      if (solvable != variables.end()) next = solvable;
    }
    const Variable x = *next;
    variables.erase(next);
    std::vector<Bound> bounds;
    std::erase_if(atoms, [&](const Formula& atom) {
      if (atom.polynomial().contains(x)) bounds.push_back(bound_on(x, atom, model));
      return atom.polynomial().contains(x);
    });
    if (bounds.empty()) continue;
    std::unordered_set<Formula> known(atoms.begin(), atoms.end());
    for (const Formula& atom : eliminate_from(bounds)) {
      if (!atom.is_true() && known.insert(atom).second) atoms.push_back(atom);
    }
  }
  return atoms;
}

}  // namespace thom::search
