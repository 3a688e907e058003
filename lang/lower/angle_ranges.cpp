// The comparisons of an angle with multiples of pi, and the arcs that they leave it.
#include <algorithm>
#include <set>

#include "lang/formula_walk.hpp"
#include "lang/lower/angles.hpp"
#include "lang/read/fault.hpp"

namespace thom {

bool Angles::Range::covers(const Rational& period) const {
  return !low || !high || *high - *low > period || (*high - *low == period && (has_low || has_high));
}

// Rising, in multiples of pi.
std::vector<Rational> Angles::thresholds_of(Variable t, const Formula& formula) const {
  std::set<Rational> thresholds;
  for (const Polynomial& p : polynomials_of(formula)) {
    if (!p.contains(t)) continue;
    const Polynomial slope = p.coefficient(t, 1), rest = p.coefficient(t, 0);
    const bool is_multiple_of_pi =
        rest.is_zero() || (rest.term_count() == 1 && rest.total_degree() == 1 && is_pi(rest.main_variable()));
    if (p.degree(t) > 1 || !slope.is_constant() || !is_multiple_of_pi) {
      throw unsupported(first_uses_.at(t),
                        quoted(symbols_.name(t)) + " is an angle here, but is also used as a length; " +
                            "outside sin, cos and tan it may only be compared with rational multiples of `pi`");
    }
    thresholds.emplace(rest.is_zero() ? Integer(0) : -rest.leading_integer(), slope.constant_term());
  }
  return {thresholds.begin(), thresholds.end()};
}

Formula Angles::decided_at(const Formula& formula, Variable t, const Rational& value) const {
  builder_.budget.spend_on_steps(static_cast<double>(atoms_of(formula).size()));
  return map_atoms(formula, [&](const Formula& atom) {
    if (!atom.polynomial().contains(t)) return atom;
    const Sign sign = atom.polynomial().evaluated([&](Variable x) { return x == t ? value : Rational(1); }).sign();
    return Formula::constant(admits(atom.relation(), sign));
  });
}

// Without those on which the formula is false.
std::vector<Angles::Range> Angles::ranges_of(Variable t, const Formula& formula) const {
  const std::vector<Rational> thresholds = thresholds_of(t, formula);
  std::vector<Range> ranges;
  const auto extend = [&](Range next, const Rational& sample) {
    next.body = decided_at(formula, t, sample);
    if (ranges.empty() || ranges.back().body != next.body) return ranges.push_back(std::move(next));
    ranges.back().high = next.high;
    ranges.back().has_high = next.has_high;
  };
  std::optional<Rational> low;
  for (const Rational& high : thresholds) {
    extend({low, high}, low ? (*low + high) / 2 : high - 1);
    extend({high, high, true, true}, high);
    low = high;
  }
  extend({low, std::nullopt}, low.value_or(0) + 1);
  std::erase_if(ranges, [](const Range& range) { return range.body.is_false(); });
  return ranges;
}

// If the angle's comparisons only confine it to a range that holds a whole period, they go.
bool Angles::drop_full_range(Variable t, Formula& body) const {
  const std::vector<Range> ranges = ranges_of(t, body);
  const Rational unit = unit_of(t, body);
  if (ranges.size() != 1 || (!unit.is_zero() && !ranges[0].covers(2 / unit))) return false;
  body = ranges[0].body;
  return true;
}

// The point, which is on the circle, is at unit * t for some t in the range.
Formula Angles::on_arc(const Point& point, const Range& range, const Rational& unit) {
  if (range.covers(2 / unit)) return {};
  const Point from = point_at({{}, *range.low * unit}), to = point_at({{}, *range.high * unit});
  const auto is_at = [&](const Point& end) {
    return Formula::atom(point.cosine - end.cosine, Relation::equal) &&
           Formula::atom(point.sine - end.sine, Relation::equal);
  };
  const Rational length = (*range.high - *range.low) * unit;
  if (length.is_zero()) return is_at(from);
  if (length == 2) return !is_at(from);
  const bool is_closed = range.has_low && range.has_high;
  const auto turns_left = [&](const Point& a, const Point& b) {
    return Formula::atom(a.cosine * b.sine - a.sine * b.cosine,
                         is_closed ? Relation::greater_equal : Relation::greater);
  };
  Formula arc =
      length <= 1 ? turns_left(from, point) && turns_left(point, to) : turns_left(from, point) || turns_left(point, to);
  if (!is_closed && (range.has_low || range.has_high)) arc = arc || is_at(range.has_low ? from : to);
  return arc;
}

}  // namespace thom
