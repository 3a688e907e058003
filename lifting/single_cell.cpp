#include "lifting/single_cell.hpp"

#include <algorithm>

#include "algebra/text.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"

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

// A nullified polynomial stays so if its coefficients keep their signs. Its order is then one more than the least
// order of its partial derivatives. This step is thom's own; the paper gives up here.
void replace_nullified(Requirements& own, Requirements& below, Fibre& fibre, Projector& projector) {
  std::vector<std::pair<Polynomial, Invariance>> pending(own.entries().begin(), own.entries().end());
  Requirements seen = std::exchange(own, {});
  while (!pending.empty()) {
    const auto [p, invariance] = pending.back();
    pending.pop_back();
    if (p.main_variable() != fibre.variable() || fibre.roots(p)) {
      (p.main_variable() == fibre.variable() ? own : below).add_irreducible(p, invariance);
      continue;
    }
    THOM_TRACE(lifting, "level {}: {} is nullified", index_of(fibre.variable()) + 1, p);
    tally("nullifications");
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

bool lies_in(const Real& value, const CellInterval& interval) {
  if (interval.is_section) return std::is_eq(compare(interval.lower->value, value));
  return (!interval.lower || compare(interval.lower->value, value) < 0) &&
         (!interval.upper || compare(value, interval.upper->value) < 0);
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

// McCallum 1998, Theorem 2: a constant degree and a discriminant of constant order make p delineable. The degree stays
// if the coefficients keep their signs, down to the first that is not zero. With degree 0 there are no roots to meet.
void Requirements::add_delineability(const Polynomial& p, const SignOracle& sign_below, Projector& projector) {
  if (p.variables().size() == 1) return;
  const std::vector<Polynomial>& coefficients = projector.coefficients(p);
  std::size_t degree = coefficients.size() - 1;
  for (;; --degree) {
    add(coefficients[degree], Invariance::sign, projector);
    if (degree == 0) return;
    if (sign_below(coefficients[degree]) != Sign::zero) break;
  }
  if (coefficients.size() == 2) return;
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
  THOM_CHECK(p.main_variable() == variable_);
  return roots_.emplace(p, roots_of_irreducible(p, point_)).first->second;
}

CellInterval interval_around(const Real& value, Requirements requirements, Fibre& fibre, Projector& projector,
                             const IndexedRoot* section) {
  CellInterval interval;
  Requirements own = requirements.take(fibre.variable());
  interval.below = std::move(requirements);
  THOM_CHECK(interval.below.highest_variable() < fibre.variable());
  if (section != nullptr) own.add_irreducible(section->polynomial, Invariance::sign);
  replace_nullified(own, interval.below, fibre, projector);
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
  THOM_CHECK(section == nullptr || interval.is_section);
  THOM_AUDIT(lies_in(value, interval));
  return interval;
}

// Each member is kept from crossing the nearer bound on the side where it has roots; its roots beyond the bounds may
// cross one another. The paper calls this ordering of the roots "biggest cell".
Requirements project_interval(const CellInterval& interval, Fibre& fibre, Projector& projector) {
  Requirements needed = interval.below;
  const SignOracle sign_below = [&](const Polynomial& p) { return sign_at(p, fibre.point()); };
  const auto keep_apart = [&](const Polynomial& p, const IndexedRoot& bound) {
    needed.add_resultant(p, bound.polynomial, projector);
  };
  for (const CellInterval::Member& member : interval.members) {
    const Polynomial& p = member.polynomial;
    // On a section the resultant alone keeps a sign (McCallum 1999), and with it an order of zero.
    const bool needs_own_roots = !interval.is_section || p == interval.lower->polynomial ||
                                 (member.has_root_at && member.invariance == Invariance::order);
    if (needs_own_roots) needed.add_delineability(p, sign_below, projector);
    if (interval.is_section || member.has_root_below) keep_apart(p, *interval.lower);
    if (!interval.is_section && member.has_root_above) keep_apart(p, *interval.upper);
  }
  if (interval.lower && interval.upper) keep_apart(interval.lower->polynomial, *interval.upper);
  THOM_CHECK(needed.highest_variable() < fibre.variable());
  return needed;
}

}  // namespace thom
