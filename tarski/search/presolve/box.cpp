#include "tarski/search/presolve/box.hpp"

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"

namespace thom::search {

Box::Box(const Formula& formula) {
  const long rounds = tuned_count<"presolve.box_rounds">();  // narrowing may go on for ever
  std::vector<std::pair<std::vector<Term>, Relation>> atoms;
  for (const Formula& conjunct : conjuncts_of(formula)) {
    if (conjunct.is_atom()) atoms.emplace_back(conjunct.polynomial().terms(), conjunct.relation());
  }
  bool changed = true;
  for (int round = 0; round < rounds && changed; ++round) {
    changed = false;
    for (const auto& [terms, relation] : atoms) {
      changed = narrow(terms, relation) || changed;
      if (is_empty_) return;
    }
  }
}

const Interval& Box::side(Variable x) const {
  static const Interval whole_line;
  const auto known = sides_.find(x);
  return known == sides_.end() ? whole_line : known->second;
}

SideOf Box::side_of() const {
  return [this](Variable x) -> const Interval& { return side(x); };
}

Relation Box::signs_of(const Polynomial& p) const { return signs_on_box(p.terms(), side_of()); }

// Each term lies in what the relation allows, less the other terms.
bool Box::narrow(const std::vector<Term>& terms, Relation relation) {
  std::vector<Interval> ranges, sums_before = {Interval::point(0)};
  int unbounded_terms = 0;
  for (const Term& term : terms) {
    ranges.push_back(enclose(term, side_of()));
    if (ranges.back() == Interval{} && ++unbounded_terms > 1) return false;
    sums_before.push_back(sums_before.back() + ranges.back());
  }
  relation = relation & sums_before.back().signs();
  is_empty_ = relation == Relation::never;
  if (is_empty_) return false;
  bool changed = false;
  Interval remaining = Interval::with_signs(relation);
  for (std::size_t i = terms.size(); i-- > 0 && !is_empty_;) {
    const Interval allowed = intersection(ranges[i], remaining + -sums_before[i]);
    if (allowed != ranges[i] && !allowed.is_empty()) changed = narrow(terms[i], allowed) || changed;
    remaining = remaining + -ranges[i];
  }
  return changed;
}

bool Box::narrow(const Term& term, const Interval& allowed) {
  bool changed = false;
  for (const Power& power : term.powers) {
    Interval cofactor = enclose(term, side_of(), &power);
    if (!allowed.contains(0) && cofactor.signs() != Relation::equal) {
      cofactor = intersection(cofactor, Interval::with_signs(cofactor.signs() & Relation::not_equal));
    }
    if (cofactor.contains(0)) continue;
    const Interval& old = side(power.variable);
    const Interval exact = roots_within(old, power.exponent, allowed * reciprocal(cofactor));
    is_empty_ = exact.is_empty();
    if (is_empty_) return false;
    Interval narrowed = intersection(old, widened(exact));
    if (narrowed == old) continue;
    sides_[power.variable] = std::move(narrowed);
    changed = true;
  }
  return changed;
}

}  // namespace thom::search
