#include "lang/read/accumulators.hpp"

#include <algorithm>

namespace thom {
namespace {

std::vector<Power> merged(std::vector<Power> powers) {
  std::ranges::sort(powers, {}, &Power::variable);
  std::size_t kept = 0;
  for (const Power& power : powers) {
    if (kept > 0 && powers[kept - 1].variable == power.variable) {
      powers[kept - 1].exponent += power.exponent;
    } else {
      powers[kept++] = power;
    }
  }
  powers.resize(kept);
  return powers;
}

}  // namespace

void ProductAccumulator::multiply(const Rational& factor) {
  builder_.budget.spend_on_monomial(monomial_.coefficient.bits() + factor.bits(), degree_);
  monomial_.coefficient *= factor;
}

void ProductAccumulator::multiply(const Piecewise& factor) {
  const Polynomial& p = factor.cases[0].numerator;
  if (!factor.is_polynomial() || p.term_count() != 1) {
    rest_ = rest_ ? builder_.product(*rest_, factor) : factor;
    return;
  }
  builder_.budget.spend(2 * p.variables().size());
  for (const Variable x : p.variables()) monomial_.powers.push_back({x, p.degree(x)});
  degree_ += p.total_degree();
  multiply(Rational(p.leading_integer(), factor.cases[0].denominator.leading_integer()));
}

void ProductAccumulator::divide(const Piecewise& divisor) {
  if (const auto value = divisor.constant(); value && !value->is_zero()) return multiply(1 / *value);
  rest_ = builder_.quotient(rest_.value_or(Piecewise(Rational(1))), divisor);
}

void SumAccumulator::add(ProductAccumulator&& product) {
  RationalMonomial& monomial = product.monomial_;
  if (!product.rest_) {
    monomials_.push_back(std::move(monomial));
  } else if (monomial.powers.empty() && monomial.coefficient == 1) {
    rest_.push_back(std::move(*product.rest_));
  } else {
    rest_.push_back(builder_.product(*product.rest_, polynomial_of({std::move(monomial)})));
  }
}

Piecewise SumAccumulator::polynomial_of(std::vector<RationalMonomial> monomials) {
  Integer common = 1;
  for (const RationalMonomial& monomial : monomials) {
    if (monomial.coefficient.is_integer()) continue;
    common = lcm(common, monomial.coefficient.denominator());
    builder_.budget.spend_on_monomial(common.bits(), 0);
  }
  std::vector<Term> terms;
  terms.reserve(monomials.size());
  for (RationalMonomial& monomial : monomials) {
    const Rational& coefficient = monomial.coefficient;
    if (!common.is_one()) builder_.budget.spend_on_monomial(common.bits() + coefficient.bits(), 0);
    terms.push_back({coefficient.numerator() * exact_quotient(common, coefficient.denominator()),
                     merged(std::move(monomial.powers))});
  }
  Piecewise sum(builder_.budget.polynomial(terms));
  if (!common.is_one()) sum.cases[0].denominator = common;
  return sum;
}

Piecewise SumAccumulator::total() && {
  if (!monomials_.empty()) rest_.push_back(polynomial_of(std::move(monomials_)));
  return rest_.size() == 1 ? std::move(rest_[0]) : builder_.sum(std::move(rest_));
}

}  // namespace thom
