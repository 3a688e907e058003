#include "tarski/search/nonlinear/constraint.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom::search {
namespace {

constexpr Cut minus_infinity{nullptr, false}, plus_infinity{nullptr, true};

std::strong_ordering compare_cuts(const Cut& a, const Cut& b) {
  const auto rank = [](const Cut& cut) { return cut.value != nullptr ? 0 : (cut.is_after ? 1 : -1); };
  if (a.value == nullptr || b.value == nullptr) return rank(a) <=> rank(b);
  const auto order = a.value == b.value ? std::strong_ordering::equal : compare(*a.value, *b.value);
  return std::is_neq(order) ? order : a.is_after <=> b.is_after;
}

bool precedes(const Cut& a, const Cut& b) { return std::is_lt(compare_cuts(a, b)); }

bool is_point(const Stretch& gap) {
  return gap.from.value != nullptr && gap.to.value != nullptr && !gap.from.is_after && gap.to.is_after &&
         std::is_eq(compare_cuts({gap.from.value, true}, gap.to));
}

Cut start_of_region(const Line& line, std::size_t region) {
  if (region == 0) return minus_infinity;
  if (region == line.signs.size()) return plus_infinity;
  return {&line.roots[(region - 1) / 2], region % 2 == 0};
}

void add_exclusions(const Constraint& constraint, const Line& line, std::vector<Exclusion>& exclusions) {
  for (std::size_t region = 0; region < line.signs.size(); ++region) {
    const std::size_t first = region;
    while (region < line.signs.size() && !holds_in_region(constraint, line, region)) ++region;
    if (region > first) {
      exclusions.push_back({{start_of_region(line, first), start_of_region(line, region)}, constraint});
    }
  }
}

// A rational in the gap, which is more than a point, and close to one of its finite ends.
Rational just_inside(const Stretch& gap, bool at_start) {
  const long closeness = tuned_count<"mcsat.closeness">();
  const Real& end = *(at_start ? gap.from : gap.to).value;
  end.refine(closeness);
  const Rational step = Rational(1).times_power_of_two(-closeness);
  const Real limit(at_start ? end.upper() + step : end.lower() - step);
  const Cut cut{&limit, false};
  if (at_start) return simple_rational_between(&end, precedes(cut, gap.to) ? &limit : gap.to.value);
  return simple_rational_between(precedes(gap.from, cut) ? &limit : gap.from.value, &end);
}

}  // namespace

bool holds_in_region(const Constraint& constraint, const Line& line, std::size_t region) {
  if (!constraint.root) return admits(constraint.relation, line.signs[region]);
  if (*constraint.root >= line.roots.size()) return !constraint.is_atom();
  return admits(constraint.relation, sign_of(static_cast<long>(region) - static_cast<long>(2 * *constraint.root + 1)));
}

bool holds(const Constraint& constraint, Valuation& valuation) {
  charge(40);
  if (!constraint.root) return admits(constraint.relation, valuation.sign(constraint.polynomial));
  const Line& line = valuation.line(constraint.polynomial);
  if (*constraint.root >= line.roots.size()) return !constraint.is_atom();
  const auto order = compare(valuation.value(valuation.level(constraint.polynomial)), line.roots[*constraint.root]);
  return admits(constraint.relation, std::is_eq(order) ? Sign::zero : sign_of(std::is_lt(order) ? -1 : 1));
}

Survey survey(std::span<const Constraint> constraints, Valuation& valuation) {
  std::vector<Exclusion> exclusions;
  for (const Constraint& constraint : constraints) {
    add_exclusions(constraint, valuation.line(constraint.polynomial), exclusions);
  }
  charge(300 * static_cast<Work>(1 + exclusions.size()));
  std::stable_sort(exclusions.begin(), exclusions.end(),
                   [](const Exclusion& a, const Exclusion& b) { return precedes(a.stretch.from, b.stretch.from); });
  const auto is_better = [&](const Exclusion& a, const Exclusion& b) {
    const auto order = compare_cuts(a.stretch.to, b.stretch.to);
    if (std::is_neq(order)) return std::is_gt(order);
    return valuation.polynomial(a.constraint.polynomial) < valuation.polynomial(b.constraint.polynomial);
  };
  Survey result;
  Cut reach = minus_infinity;
  for (auto next = exclusions.begin(); next != exclusions.end() && precedes(reach, plus_infinity);) {
    if (precedes(reach, next->stretch.from)) {
      result.gaps.push_back({reach, next->stretch.from});
      reach = next->stretch.from;
    }
    auto best = next++;
    for (; next != exclusions.end() && !precedes(reach, next->stretch.from); ++next) {
      if (is_better(*next, *best)) best = next;
    }
    if (!precedes(reach, best->stretch.to)) continue;
    reach = best->stretch.to;
    result.chain.push_back(*best);
  }
  if (precedes(reach, plus_infinity)) result.gaps.push_back({reach, plus_infinity});
  return result;
}

Real simple_value(std::span<const Stretch> gaps, bool prefer_ends) {
  constexpr long irrational_cost = std::numeric_limits<long>::max() - 1;
  Real best;
  long best_cost = irrational_cost + 1;
  const auto offer = [&](const Real& value, long penalty) {
    const long cost = value.rational() != nullptr ? value.rational()->bits() + penalty : irrational_cost;
    if (cost >= best_cost) return;
    best = value;
    best_cost = cost;
  };
  const long end_penalty = prefer_ends ? -1 : tuned_count<"mcsat.end_penalty">();
  for (const Stretch& gap : gaps) {
    if (!is_point(gap)) offer(simple_rational_between(gap.from.value, gap.to.value), 0);
    if (gap.from.value != nullptr && !gap.from.is_after) offer(*gap.from.value, end_penalty);
    if (gap.to.value != nullptr && gap.to.is_after) offer(*gap.to.value, end_penalty);
  }
  return best;
}

Real value_near(const Rational& target, std::span<const Stretch> gaps) {
  Real wanted(target), best;
  std::optional<double> best_distance;
  for (const Stretch& gap : gaps) {
    const bool lies_above = precedes({&wanted, false}, gap.from);
    if (!lies_above && precedes({&wanted, false}, gap.to)) return wanted;
    const Cut& end = lies_above ? gap.from : gap.to;
    const double distance = std::abs(end.value->to_double() - target.to_double());
    if (best_distance && distance >= *best_distance) continue;
    best_distance = distance;
    const bool is_rational_member = end.is_after != lies_above && end.value->rational() != nullptr;
    best = is_rational_member || is_point(gap) ? *end.value : Real(just_inside(gap, lies_above));
  }
  return best;
}

}  // namespace thom::search
