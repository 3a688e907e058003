#include "lang/solved_form.hpp"

#include <algorithm>

#include "algebra/factor.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"

namespace thom {
namespace {

long symbols_in(const Polynomial& p) {
  long count = 0;
  for (const Term& term : p.terms()) count += 1 + term.coefficient.bits() / 7 + 2 * std::ssize(term.powers);
  return count;
}

ExplicitTerm in_lowest_terms(ExplicitTerm term) {
  THOM_CHECK(!term.denominator.is_zero());
  Polynomial common = gcd(gcd(term.denominator, term.factor), term.constant);
  if (term.denominator.leading_integer().sign() == Sign::negative) common = -common;
  for (Polynomial* part : {&term.constant, &term.factor, &term.denominator}) *part = exact_quotient(*part, common);
  return term;
}

SolvedForm joined(SolvedForm::Kind kind, std::vector<SolvedForm> operands) {
  const bool neutral = kind == SolvedForm::Kind::conjunction;
  SolvedForm result{kind};
  for (SolvedForm& operand : operands) {
    if (operand.is(!neutral)) return operand;
    if (operand.kind == kind) {
      std::ranges::move(operand.operands, std::back_inserter(result.operands));
    } else if (!operand.is(neutral)) {
      result.operands.push_back(std::move(operand));
    }
  }
  if (result.operands.empty()) return SolvedForm::where(Formula::constant(neutral));
  return result.operands.size() == 1 ? result.operands.front() : result;
}

}  // namespace

Integer perfect_power_part(const Integer& value, long degree) {
  constexpr long largest_trial_divisor = 1000;
  Integer rest = abs(value), part = 1;
  for (long divisor = 2; divisor <= largest_trial_divisor; ++divisor) {
    const Integer power = pow(Integer(divisor), degree);
    if (power > rest) break;
    while (floor_quotient(rest, power) * power == rest) {
      rest = exact_quotient(rest, power);
      part *= divisor;
    }
  }
  const Integer root = floor_sqrt(rest);
  return degree == 2 && !rest.is_zero() && root * root == rest ? part * root : part;
}

ExplicitTerm ExplicitTerm::quotient(const Polynomial& numerator, const Polynomial& denominator) {
  return in_lowest_terms({numerator, {}, denominator});
}

ExplicitTerm ExplicitTerm::radical(const Polynomial& constant, const Polynomial& factor, const ExplicitTerm& radicand,
                                   long degree, const Polynomial& denominator) {
  if (factor.is_zero() || (radicand.is_quotient() && radicand.constant.is_zero())) {
    return quotient(constant, denominator);
  }
  ExplicitTerm inner = radicand;
  Integer above = 1, below = 1;
  if (inner.is_quotient()) {
    // The square root of a fraction is written with a whole number under the root.
    if (degree == 2 && inner.denominator.is_constant()) {
      below = inner.denominator.constant_term();
      inner = quotient(inner.constant * below, 1);
    }
    above = perfect_power_part(inner.constant.content(), degree);
    if (degree % 2 == 1 && inner.is_rational() && inner.constant.constant_term() < 0) above = -above;
    const Integer out_below = perfect_power_part(inner.denominator.content(), degree);
    below *= out_below;
    inner = quotient(inner.constant * pow(out_below, degree), inner.denominator * pow(above, degree));
  }
  if (inner == quotient(1, 1)) return quotient(constant * below + factor * above, denominator * below);
  return in_lowest_terms(
      {constant * below, factor * above, denominator * below, degree, std::make_shared<ExplicitTerm>(inner)});
}

ExplicitTerm ExplicitTerm::root(long index, const Polynomial& polynomial) {
  return {.polynomial = polynomial.normalised(), .index = index};
}

long ExplicitTerm::size() const {
  if (is_root()) return 5 + symbols_in(polynomial);
  return symbols_in(constant) + (denominator == 1 ? 0 : symbols_in(denominator)) +
         (radicand ? 1 + symbols_in(factor) + radicand->size() : 0);
}

ExplicitTerm ExplicitTerm::substituted(Variable x, const Rational& value) const {
  if (is_root()) {
    Polynomial squarefree = 1;
    for (const Factor& part : squarefree_factor(polynomial.specialised(x, value)).factors) squarefree *= part.base;
    return root(index, squarefree);
  }
  const long highest = std::max({constant.degree(x), factor.degree(x), denominator.degree(x)});
  const auto at_value = [&](const Polynomial& p) {
    return p.substituted(x, value.numerator(), value.denominator()) * pow(value.denominator(), highest - p.degree(x));
  };
  if (!radicand) return quotient(at_value(constant), at_value(denominator));
  return radical(at_value(constant), at_value(factor), radicand->substituted(x, value), degree, at_value(denominator));
}

ExplicitTerm ExplicitTerm::renamed(const std::function<Variable(Variable)>& renaming) const {
  if (is_root()) return root(index, polynomial.renamed(renaming));
  return in_lowest_terms({constant.renamed(renaming), factor.renamed(renaming), denominator.renamed(renaming), degree,
                          radicand ? std::make_shared<ExplicitTerm>(radicand->renamed(renaming)) : nullptr});
}

bool operator==(const ExplicitTerm& a, const ExplicitTerm& b) {
  return a.index == b.index && a.polynomial == b.polynomial && a.constant == b.constant && a.factor == b.factor &&
         a.denominator == b.denominator && a.degree == b.degree && (!a.radicand || *a.radicand == *b.radicand);
}

SolvedForm SolvedForm::where(Formula condition) { return {Kind::condition, std::move(condition)}; }

SolvedForm SolvedForm::compared(Variable unknown, Relation relation, ExplicitTerm term) {
  return {Kind::comparison, {}, unknown, relation, std::move(term)};
}

SolvedForm SolvedForm::all_of(std::vector<SolvedForm> operands) {
  return joined(Kind::conjunction, std::move(operands));
}
SolvedForm SolvedForm::any_of(std::vector<SolvedForm> operands) {
  return joined(Kind::disjunction, std::move(operands));
}

long SolvedForm::size() const {
  constexpr long for_a_comparison = 4;
  long total = kind == Kind::comparison ? for_a_comparison + term.size() : 0;
  if (kind == Kind::condition) {
    total = for_a_comparison * static_cast<long>(std::min<std::size_t>(condition.atom_count(), 1U << 30U));
    for (const Formula& atom : atoms_of(condition)) total += symbols_in(atom.polynomial()) - 3;
  }
  for (const SolvedForm& operand : operands) total += operand.size();
  return total;
}

SolvedForm SolvedForm::renamed(const std::function<Variable(Variable)>& renaming) const {
  if (kind == Kind::condition) return where(thom::renamed(condition, renaming));
  if (kind == Kind::comparison) return compared(renaming(unknown), relation, term.renamed(renaming));
  SolvedForm result{kind};
  for (const SolvedForm& operand : operands) result.operands.push_back(operand.renamed(renaming));
  return result;
}

void SolvedForm::visit_comparisons(const std::function<void(const SolvedForm&)>& visit) const {
  if (kind == Kind::comparison) visit(*this);
  for (const SolvedForm& operand : operands) operand.visit_comparisons(visit);
}

}  // namespace thom
