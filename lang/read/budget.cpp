#include "lang/read/budget.hpp"

#include <algorithm>
#include <cmath>

#include "lang/read/fault.hpp"
#include "lang/read/tokens.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

bool is_one(const Polynomial& p) { return p.is_constant() && !p.is_zero() && p.leading_integer().is_one(); }

double words_per_term(double bits, double variables) { return 2 + bits / 64 + variables / 8; }

double words_of(const Polynomial& p) {
  return p.term_count() * words_per_term(p.coefficient_bits(), p.variables().size());
}

// The ways to choose `count` things of `kinds` kinds, or some huge number.
double multisets(double kinds, double count) {
  double ways = 1;
  for (long i = 1; i <= std::min(kinds - 1, count) && ways < 1e30; ++i) ways *= (kinds + count - i) / i;
  return ways;
}

double distinct_count(std::vector<Variable> variables) { return sorted_distinct(std::move(variables)).size(); }

// Arithmetic on numbers of this length, per word, relative to writing a word.
double long_arithmetic(double bits) { return 1 + std::sqrt(bits) / 64; }

}  // namespace

void ExpansionBudget::refuse(const std::string& cause) const { throw unsupported(where_, cause); }

void ExpansionBudget::spend(double words) {
  constexpr double nanoseconds_per_word = 10;
  left_ -= words;
  if (left_ < 0) refuse("written out, this passes the limit on expansion");
  charge_estimate(words * nanoseconds_per_word);
}

double ExpansionBudget::checked_size(double terms, double bits, double variables, double degree) const {
  constexpr double bits_per_digit = 3.33;
  if (degree > limits::degree) refuse("the degree passes the limit of " + std::to_string(limits::degree));
  if (bits > bits_per_digit * limits::digits) {
    refuse("this number has more than the limit of " + std::to_string(limits::digits) + " digits");
  }
  const double words = terms * words_per_term(bits, variables);
  if (words > limits::polynomial_words) refuse("multiplied out, this polynomial passes the limit on expansion");
  return words;
}

void ExpansionBudget::spend_on_monomial(double bits, double degree) {
  spend(checked_size(1, bits, 0, degree) * long_arithmetic(bits));
}

Rational ExpansionBudget::number(std::string_view numeral) {
  Rational value = numeral_value(numeral);
  blame(numeral);
  spend_on_monomial(value.bits(), 0);
  return value;
}

Polynomial ExpansionBudget::polynomial(std::span<const Term> terms) {
  std::vector<Variable> variables;
  for (const Term& term : terms) {
    for (const Power& power : term.powers) variables.push_back(power.variable);
  }
  spend(words_per_step + checked_size(terms.size(), 0, distinct_count(std::move(variables)), 0));
  return Polynomial::from_terms(terms);
}

Polynomial ExpansionBudget::sum(std::span<const Polynomial> summands) {
  if (summands.size() == 1) return summands[0];
  std::vector<Variable> variables;
  double terms = 0;
  double words = 0;
  for (const Polynomial& p : summands) {
    variables.insert(variables.end(), p.variables().begin(), p.variables().end());
    terms += p.term_count();
    words += words_of(p);
  }
  spend(words_per_step * summands.size() + words + checked_size(terms, 0, distinct_count(std::move(variables)), 0));
  return Polynomial::sum(summands);
}

Polynomial ExpansionBudget::product(const Polynomial& a, const Polynomial& b) {
  if (is_one(a)) return b;
  if (is_one(b)) return a;
  const double pairs = static_cast<double>(a.term_count()) * b.term_count();
  const double bits = a.coefficient_bits() + b.coefficient_bits();
  const double variables = a.variables().size() + b.variables().size();
  const double degree = a.total_degree() + b.total_degree();
  double terms = pairs;
  if (pairs > 1000) terms = std::min(pairs, multisets(united(a.variables(), b.variables()).size() + 1, degree));
  const double long_multiplication = 1 + bits / 128;
  checked_size(terms, bits, variables, degree);
  spend(words_per_step + pairs * long_multiplication / 2);
  Polynomial result = a * b;
  spend(2 * words_of(result));
  return result;
}

Polynomial ExpansionBudget::power(const Polynomial& base, const Integer& exponent) {
  if (exponent.is_zero()) return 1;
  if (base.is_zero() || exponent.is_one()) return base;
  if (exponent.bits() > 32) {
    refuse("this exponent is too large: the limit on degrees is " + std::to_string(limits::degree));
  }
  const double n = exponent.to_double();
  const double width = base.coefficient_bits();
  const double largest =
      base.term_count() == 1 && width < 1000 ? std::log2(abs(base.leading_integer()).to_double()) : width;
  const double bits = n * (largest + std::log2(base.term_count()));
  const double variables = base.variables().size();
  const double degree = n * base.total_degree();
  const auto terms_of_power = [&](double k) {
    return std::min(multisets(base.term_count(), k), multisets(variables + 1, k * base.total_degree()));
  };
  checked_size(terms_of_power(n), bits, variables, degree);
  if (base.term_count() == 1) {
    spend_on_monomial(bits, degree);
    std::vector<Term> terms = base.terms();
    terms[0].coefficient = pow(terms[0].coefficient, exponent.to_long());
    for (Power& power : terms[0].powers) power.exponent *= exponent.to_long();
    return polynomial(terms);
  }
  // Squaring pays only where few of its products give new terms.
  const double half = std::floor(n / 2);
  if (n > 2 * half || std::pow(terms_of_power(half), 2) > half * base.term_count() * terms_of_power(n)) {
    return product(power(base, exponent - 1), base);
  }
  const Polynomial root = power(base, floor_quotient(exponent, 2));
  return product(root, root);
}

Formula ExpansionBudget::atom(const Polynomial& p, Relation relation) {
  spend(words_per_step + words_of(p) / 2);
  return Formula::atom(p, relation);
}

Formula ExpansionBudget::checked(Formula formula) const {
  if (formula.depth() > limits::formula_depth) {
    refuse("written out, this is nested deeper than the limit of " + std::to_string(limits::formula_depth) + " levels");
  }
  return formula;
}

}  // namespace thom
