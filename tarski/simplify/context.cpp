#include "tarski/simplify/context.hpp"

#include <algorithm>
#include <unordered_set>

#include "algebra/effort.hpp"

namespace thom {
namespace {

constexpr std::size_t most_equations_tried = 12;
constexpr long most_terms_for_intervals = 40, highest_degree_for_intervals = 64;

bool is_variable(const Polynomial& stem) { return stem.total_degree() == 1 && stem.term_count() == 1; }

Formula comparison(const Polynomial& stem, Relation relation, const Rational& value) {
  return Formula::atom(value.is_zero() ? stem : stem * value.denominator() - value.numerator(), relation);
}

// A positive multiple of p modulo the equation, if that is shorter.
std::optional<Polynomial> shorter_remainder(const Polynomial& p, const Polynomial& equation) {
  if (equation.term_count() > p.term_count() + 1 || p.term_count() > 200) return std::nullopt;
  if (!std::ranges::includes(p.variables(), equation.variables())) return std::nullopt;
  for (const Variable x : equation.variables()) {
    if (p.degree(x) < equation.degree(x) || p.degree(x) > equation.degree(x) + 8) continue;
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
  const auto [entry, is_new] = ranges_.try_emplace(shape.stem);
  trail_.push_back({shape.stem, is_new ? std::nullopt : std::optional(entry->second), equations_.size()});
  const bool was_fixed = entry->second.only_value() != nullptr;
  entry->second.restrict(atom.relation(), shape.offset);
  if (is_variable(shape.stem)) {
    variable_ranges_[shape.stem.main_variable()] = &entry->second;
  } else if (!was_fixed && entry->second.only_value() != nullptr) {
    equations_.push_back(atom.polynomial());
  }
}

void Context::retract_to(Mark mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    Change& change = trail_.back();
    equations_.resize(change.equation_count);
    if (change.before) {
      ranges_.at(change.stem) = std::move(*change.before);
    } else {
      if (is_variable(change.stem)) variable_ranges_.erase(change.stem.main_variable());
      ranges_.erase(change.stem);
    }
  }
}

std::vector<Formula> Context::assumed_since(Mark mark) const {
  std::vector<Formula> atoms;
  std::unordered_set<Polynomial> seen;
  for (const Change& change : std::span(trail_).subspan(mark)) {
    if (!seen.insert(change.stem).second) continue;
    const Range before = change.before.value_or(Range()), &now = ranges_.at(change.stem);
    const auto say = [&](Relation relation, const Rational& value) {
      atoms.push_back(comparison(change.stem, relation, value));
    };
    if (now.only_value() != nullptr) {
      if (before.only_value() == nullptr) say(Relation::equal, *now.only_value());
      continue;
    }
    if (now.lower != before.lower)
      say(now.lower->is_strict ? Relation::greater : Relation::greater_equal, now.lower->value);
    if (now.upper != before.upper) say(now.upper->is_strict ? Relation::less : Relation::less_equal, now.upper->value);
    for (const Rational& hole : now.holes) {
      if (admits(before.compared_with(hole), Sign::zero)) say(Relation::not_equal, hole);
    }
  }
  return atoms;
}

bool Context::mentions(Variable x) const {
  charge(10 * static_cast<Work>(trail_.size()));
  return std::ranges::any_of(trail_, [&](const Change& change) { return change.stem.contains(x); });
}

const Range* Context::range_of(Variable x) const {
  const auto found = variable_ranges_.find(x);
  return found == variable_ranges_.end() ? nullptr : found->second;
}

Relation Context::signs_by_terms(const Polynomial& p, const Shape& shape) const {
  bool has_offset_bound = false;
  for (const Variable x : p.variables()) {
    const Range* range = range_of(x);
    const bool is_bounded = range != nullptr && (range->lower || range->upper);
    if (!is_bounded && p.degree(x) % 2 == 1 && shape.terms.size() > 1) return Relation::always;
    has_offset_bound |= is_bounded && ((range->lower && !range->lower->value.is_zero()) ||
                                       (range->upper && !range->upper->value.is_zero()));
  }
  charge(30 * p.term_count() * static_cast<Work>(p.variables().size()));
  Relation signs = Relation::equal;
  for (const Term& term : shape.terms) {
    Relation own = only(term.coefficient.sign());
    for (const auto& [x, exponent] : term.powers) {
      const Relation base = range_of(x) == nullptr ? Relation::always : range_of(x)->compared_with(0);
      own = own * (exponent % 2 == 1 ? base : (base | mirrored(base)) & Relation::greater_equal);
    }
    if ((signs = signs + own) == Relation::always) break;
  }
  const bool is_open = signs != Relation::greater && signs != Relation::less;
  if (!is_open || !has_offset_bound || p.term_count() > most_terms_for_intervals ||
      p.total_degree() > highest_degree_for_intervals) {
    return signs;
  }
  Range sum = Range::point(0);
  for (const Term& term : shape.terms) {
    charge(300 + 900 * static_cast<Work>(term.powers.size()));
    Range product = Range::point(term.coefficient);
    for (const auto& [x, exponent] : term.powers)
      product = product * pow(range_of(x) == nullptr ? Range() : *range_of(x), exponent);
    sum = sum + product;
    if (!sum.lower && !sum.upper) break;
  }
  return signs & sum.compared_with(0);
}

Relation Context::signs_of(const Polynomial& p) const {
  const Shape& shape = shapes_.of(p);
  Relation signs = shape.signs;
  if (const auto own = ranges_.find(shape.stem); own != ranges_.end())
    signs = signs & own->second.compared_with(shape.offset);
  return is_variable(shape.stem) || variable_ranges_.empty() ? signs : signs & signs_by_terms(p, shape);
}

Polynomial Context::reduced(const Polynomial& p) const {
  Polynomial result = p;
  if (!variable_ranges_.empty()) {
    result = p.specialised([&](Variable x) { return range_of(x) == nullptr ? nullptr : range_of(x)->only_value(); });
  }
  for (const Polynomial& equation : std::span(equations_).last(std::min(equations_.size(), most_equations_tried))) {
    result = shorter_remainder(result, equation).value_or(result);
  }
  return result;
}

}  // namespace thom
