#include "tarski/simplify/context.hpp"

#include <algorithm>
#include <unordered_set>

#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

bool is_variable(const Polynomial& form) { return form.total_degree() == 1 && form.term_count() == 1; }

// A positive multiple of p modulo the equation, if that is shorter.
std::optional<Polynomial> shorter_remainder(const Polynomial& p, const Polynomial& equation) {
  if (equation.term_count() > p.term_count() + 1 || p.term_count() > tuned_count<"simplify.most_terms_reduced">())
    return std::nullopt;
  if (!std::ranges::includes(p.variables(), equation.variables())) return std::nullopt;
  for (const Variable x : equation.variables()) {
    if (p.degree(x) < equation.degree(x) ||
        p.degree(x) > equation.degree(x) + tuned_count<"simplify.most_division_steps">())
      continue;
    const Polynomial lead = equation.leading_coefficient(x);
    if (!lead.is_constant()) continue;
    const Polynomial rest =
        pseudo_remainder(p, lead.leading_integer().sign() == Sign::positive ? equation : -equation, x);
    const bool is_shorter = rest.term_count() < p.term_count() || rest.variables().size() < p.variables().size();
    const bool raises_degree =
        std::ranges::any_of(rest.variables(), [&](Variable y) { return rest.degree(y) > p.degree(y); });
    if (is_shorter && rest.term_count() <= p.term_count() && !raises_degree) return rest.primitive();
  }
  return std::nullopt;
}

}  // namespace

void Context::assume(const Formula& atom) {
  charge(1500);
  const Shape& shape = shapes_.of(atom.polynomial());
  const auto [entry, is_new] = ranges_.try_emplace(shape.form);
  trail_.push_back({shape.form, is_new ? std::nullopt : std::optional(entry->second), equations_.size()});
  const bool was_fixed = entry->second.only_value() != nullptr;
  entry->second.restrict(atom.relation(), shape.offset);
  if (is_variable(shape.form)) {
    variable_ranges_[shape.form.main_variable()] = &entry->second;
  } else if (!was_fixed && entry->second.only_value() != nullptr) {
    equations_.push_back(atom.polynomial());
  }
}

void Context::retract_to(Mark mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    Change& change = trail_.back();
    equations_.resize(change.equation_count);
    if (change.before) {
      ranges_.at(change.form) = std::move(*change.before);
    } else {
      if (is_variable(change.form)) variable_ranges_.erase(change.form.main_variable());
      ranges_.erase(change.form);
    }
  }
}

std::vector<Formula> Context::assumed_since(Mark mark) const {
  std::vector<Formula> atoms;
  std::unordered_set<Polynomial> seen;
  for (const Change& change : std::span(trail_).subspan(mark)) {
    if (!seen.insert(change.form).second) continue;
    const Range before = change.before.value_or(Range()), &now = ranges_.at(change.form);
    const auto say = [&](Relation relation, const Rational& value) {
      atoms.push_back(Formula::atom(offset(change.form, value), relation));
    };
    if (now.only_value() != nullptr) {
      if (before.only_value() == nullptr) say(Relation::equal, *now.only_value());
      continue;
    }
    const auto& [low, high] = now.hull;
    if (low != before.hull.low) say(low.is_open ? Relation::greater : Relation::greater_equal, low.value);
    if (high != before.hull.high) say(high.is_open ? Relation::less : Relation::less_equal, high.value);
    for (const Rational& hole : now.holes) {
      if (admits(before.compared_with(hole), Sign::zero)) say(Relation::not_equal, hole);
    }
  }
  return atoms;
}

bool Context::mentions(Variable x) const {
  charge(10 * static_cast<Work>(trail_.size()));
  return std::ranges::any_of(trail_, [&](const Change& change) { return change.form.contains(x); });
}

const Range& Context::range_of(Variable x) const {
  static const Range whole_line;
  const auto found = variable_ranges_.find(x);
  return found == variable_ranges_.end() ? whole_line : *found->second;
}

Relation Context::signs_by_terms(const Polynomial& p, const Shape& shape) const {
  bool has_offset_bound = false;
  for (const Variable x : p.variables()) {
    const auto& [low, high] = range_of(x).hull;
    if (!low.is_finite() && !high.is_finite() && p.degree(x) % 2 == 1 && shape.terms.size() > 1) {
      return Relation::always;
    }
    has_offset_bound |= !low.value.is_zero() || !high.value.is_zero();
  }
  charge(30 * p.term_count() * static_cast<Work>(p.variables().size()));
  Relation signs = Relation::equal;
  for (const Term& term : shape.terms) {
    Relation own = only(term.coefficient.sign());
    for (const auto& [x, exponent] : term.powers) own = own * pow(range_of(x).compared_with(0), exponent);
    if ((signs = signs + own) == Relation::always) break;
  }
  const bool is_open = signs != Relation::greater && signs != Relation::less;
  if (!is_open || !has_offset_bound || p.term_count() > tuned_count<"simplify.most_terms_for_intervals">() ||
      p.total_degree() > tuned_count<"simplify.highest_degree_for_intervals">()) {
    return signs;
  }
  return signs & signs_on_box(shape.terms, [&](Variable x) -> const Interval& { return range_of(x).hull; });
}

Relation Context::signs_of(const Polynomial& p) const {
  const Shape& shape = shapes_.of(p);
  Relation signs = shape.signs;
  if (const auto own = ranges_.find(shape.form); own != ranges_.end()) {
    signs = signs & own->second.compared_with(shape.offset);
  }
  return is_variable(shape.form) || variable_ranges_.empty() ? signs : signs & signs_by_terms(p, shape);
}

Polynomial Context::reduced(const Polynomial& p) const {
  Polynomial result = p;
  if (!variable_ranges_.empty()) {
    result = p.specialised([&](Variable x) { return range_of(x).only_value(); });
  }
  const long tried = std::min(std::ssize(equations_), tuned_count<"simplify.most_equations">());
  for (const Polynomial& equation : std::span(equations_).last(tried)) {
    result = shorter_remainder(result, equation).value_or(result);
  }
  return result;
}

}  // namespace thom
