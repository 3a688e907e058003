#include "lifting/single_cell.hpp"

#include <algorithm>

#include "runtime/effort.hpp"

namespace thom {
namespace {

// Of two names for one root, the one whose projections are cheaper.
bool is_cheaper(const Polynomial& p, const Polynomial& q) {
  const Variable x = p.main_variable();
  return p.degree(x) != q.degree(x) ? p.degree(x) < q.degree(x) : p < q;
}

void tighten(std::optional<IndexedRoot>& bound, IndexedRoot candidate, Sign inwards) {
  if (bound) {
    const auto order = compare(candidate.value, bound->value);
    const bool is_tighter = inwards == Sign::positive ? order > 0 : order < 0;
    if (!is_tighter && (order != 0 || !is_cheaper(candidate.polynomial, bound->polynomial))) return;
  }
  bound = std::move(candidate);
}

// A polynomial that vanishes on the fibre keeps doing so if its coefficients keep their signs. Its order is then
// one more than the least order of its partial derivatives.
void replace_vanishing(Requirements& own, Requirements& below, Fibre& fibre, Projector& projector) {
  std::vector<std::pair<Polynomial, Invariance>> pending(own.entries().begin(), own.entries().end());
  Requirements seen = std::exchange(own, {});
  while (!pending.empty()) {
    const auto [p, invariance] = pending.back();
    pending.pop_back();
    if (p.main_variable() != fibre.variable() || fibre.roots(p)) {
      (p.main_variable() == fibre.variable() ? own : below).add_irreducible(p, invariance);
      continue;
    }
    for (const Polynomial& coefficient : projector.coefficients(p)) below.add(coefficient, Invariance::sign, projector);
    if (invariance == Invariance::sign) continue;
    for (const Variable y : p.variables()) {
      for (const Polynomial& part : projector.factors(p.derivative(y))) {
        const auto known = seen.entries().find(part);
        if (known != seen.entries().end() && known->second == Invariance::order) continue;
        seen.add_irreducible(part, Invariance::order);
        pending.emplace_back(part, Invariance::order);
      }
    }
  }
}

// McCallum's theorem: a constant degree and a discriminant of constant order make p delineable.
void require_delineable(const Polynomial& p, const SamplePoint& point, Projector& projector, Requirements& needed) {
  const std::vector<Polynomial>& coefficients = projector.coefficients(p);
  for (std::size_t i = coefficients.size(); i-- > 0;) {
    needed.add(coefficients[i], Invariance::sign, projector);
    if (sign_at(coefficients[i], point) != Sign::zero) break;
  }
  needed.add_discriminant(p, projector);
}

}  // namespace

void Requirements::add_irreducible(const Polynomial& p, Invariance invariance) {
  charge(500);
  Invariance& entry = entries_.try_emplace(p, invariance).first->second;
  entry = std::max(entry, invariance);
}

void Requirements::add(const Polynomial& p, Invariance invariance, Projector& projector) {
  if (p.is_constant()) return;
  for (const Polynomial& part : projector.factors(p)) add_irreducible(part, invariance);
}

void Requirements::add_discriminant(const Polynomial& p, Projector& projector) {
  if (p.variables().size() == 1 || p.degree(p.main_variable()) == 1) return;
  for (const Polynomial& part : projector.discriminant_factors(p)) add_irreducible(part, Invariance::order);
}

void Requirements::add_resultant(const Polynomial& p, const Polynomial& q, Projector& projector) {
  if (p == q || (p.variables().size() == 1 && q.variables().size() == 1)) return;
  for (const Polynomial& part : projector.resultant_factors(p, q)) add_irreducible(part, Invariance::order);
}

void Requirements::merge(const Requirements& other) {
  for (const auto& [p, invariance] : other.entries_) add_irreducible(p, invariance);
}

Requirements Requirements::take(Variable x) {
  Requirements taken;
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    const auto current = entry++;
    if (current->first.main_variable() == x) taken.entries_.insert(taken.entries_.end(), entries_.extract(current));
  }
  return taken;
}

std::optional<Variable> Requirements::highest_variable() const {
  std::optional<Variable> highest;
  for (const auto& entry : entries_) highest = std::max(highest, std::optional(entry.first.main_variable()));
  return highest;
}

const std::optional<std::vector<FibreRoot>>& Fibre::roots(const Polynomial& p) {
  if (const auto known = roots_.find(p); known != roots_.end()) return known->second;
  return roots_.emplace(p, roots_of_irreducible(p, point_)).first->second;
}

CellInterval interval_around(const Real& value, Requirements requirements, Fibre& fibre, Projector& projector,
                             const IndexedRoot* section) {
  CellInterval interval;
  Requirements own = requirements.take(fibre.variable());
  interval.below = std::move(requirements);
  if (section != nullptr) own.add_irreducible(section->polynomial, Invariance::sign);
  replace_vanishing(own, interval.below, fibre, projector);
  std::optional<IndexedRoot> through;
  for (const auto& [p, invariance] : own.entries()) {
    const std::vector<FibreRoot>& roots = *fibre.roots(p);
    std::size_t below = 0;
    auto order = std::strong_ordering::less;
    while (below < roots.size() && (order = compare(roots[below].value, value)) < 0) ++below;
    const bool at = order == 0;
    const std::size_t above = below + (at ? 1 : 0);
    interval.members.push_back({p, invariance, below > 0, at, above < roots.size()});
    if (at && (!through || is_cheaper(p, through->polynomial))) through = {p, below, roots[below].value};
    if (through || section != nullptr) continue;
    if (below > 0) tighten(interval.lower, {p, below - 1, roots[below - 1].value}, Sign::positive);
    if (above < roots.size()) tighten(interval.upper, {p, above, roots[above].value}, Sign::negative);
  }
  if (through) {
    interval.lower = interval.upper = through;
    interval.is_section = true;
  }
  return interval;
}

Requirements project_interval(const CellInterval& interval, Fibre& fibre, Projector& projector) {
  Requirements needed = interval.below;
  const auto keep_apart = [&](const Polynomial& p, const IndexedRoot& bound) {
    needed.add_resultant(p, bound.polynomial, projector);
  };
  for (const CellInterval::Member& member : interval.members) {
    const Polynomial& p = member.polynomial;
    // On a section the resultant alone keeps a sign (McCallum 1999), and with it an order of zero.
    const bool needs_own_roots = !interval.is_section || p == interval.lower->polynomial ||
                                 (member.has_root_at && member.invariance == Invariance::order);
    if (needs_own_roots && p.variables().size() > 1) require_delineable(p, fibre.point(), projector, needed);
    if (interval.is_section || member.has_root_below) keep_apart(p, *interval.lower);
    if (!interval.is_section && member.has_root_above) keep_apart(p, *interval.upper);
  }
  if (interval.lower && interval.upper) keep_apart(interval.lower->polynomial, *interval.upper);
  return needed;
}

}  // namespace thom
