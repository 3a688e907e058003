// Building polynomials and taking them apart.
#include "algebra/polynomial.hpp"

#include <algorithm>

#include "algebra/polynomial_data.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

std::size_t position_of(Variable x, const std::vector<Variable>& rising) {
  return static_cast<std::size_t>(std::ranges::lower_bound(rising, x) - rising.begin());
}

Polynomial monomial(Integer coefficient, std::vector<Variable> variable, long exponent) {
  PolynomialData data(std::move(variable));
  data.reserve(1, exponent);
  if (!coefficient.is_zero()) data.append(std::move(coefficient), &exponent);
  return std::move(data).finish();
}

// The terms that `change` keeps, with the exponents and coefficient that it leaves; it must keep their order.
template <class Change>
Polynomial changed_terms(const PolynomialData& source, Change change) {
  PolynomialData result(source.variables);
  result.reserve(1, std::ranges::max(source.degrees));
  std::vector<long> exponents(source.variables.size());
  for (long term = 0; term < source.length(); ++term) {
    source.read_exponents(term, exponents.data());
    if (auto kept = change(source.coefficient(term), exponents)) result.append(std::move(*kept), exponents.data());
  }
  charge(source.length() * 15);
  return std::move(result).finish();
}

Polynomial divided(const Polynomial& p, const Integer& divisor) {
  if (divisor.is_one() || p.is_zero()) return p;
  PolynomialData result(p.variables());
  fmpz_mpoly_scalar_divexact_fmpz(&result.poly, &p.data().poly, divisor.raw(), result.context());
  return std::move(result).finish();
}

}  // namespace

long Term::degree() const {
  long sum = 0;
  for (const Power& power : powers) sum += power.exponent;
  return sum;
}

// The handle to zero owns nothing, so threads do not contend for its count.
Polynomial::Polynomial() {
  static const PolynomialData zero({});
  data_ = std::shared_ptr<const PolynomialData>(std::shared_ptr<void>(), &zero);
}

Polynomial::Polynomial(long constant) : Polynomial(Integer(constant)) {}
Polynomial::Polynomial(const Integer& constant) : Polynomial(monomial(constant, {}, 0)) {}
Polynomial::Polynomial(Variable x, long exponent) : Polynomial(monomial(1, {x}, exponent)) {}

Polynomial Polynomial::from_terms(std::span<const Term> terms) {
  std::vector<Variable> variables;
  long largest = 0;
  for (const Term& term : terms) {
    for (const Power& power : term.powers) {
      variables.push_back(power.variable);
      largest = std::max(largest, power.exponent);
    }
  }
  variables = sorted_distinct(std::move(variables));
  PolynomialData result(variables);
  result.reserve(static_cast<long>(terms.size()), largest);
  std::vector<long> exponents(variables.size());
  for (const Term& term : terms) {
    std::ranges::fill(exponents, 0);
    for (const Power& power : term.powers) exponents[position_of(power.variable, variables)] = power.exponent;
    result.append(term.coefficient, exponents.data());
  }
  result.sort();
  return std::move(result).finish();
}

Polynomial Polynomial::from_coefficients(std::span<const Polynomial> rising, Variable x) {
  std::vector<Polynomial> summands;
  for (std::size_t i = 0; i < rising.size(); ++i) {
    if (!rising[i].is_zero()) summands.push_back(i == 0 ? rising[i] : rising[i] * Polynomial(x, static_cast<long>(i)));
  }
  return sum(summands);
}

Polynomial Polynomial::sum(std::span<const Polynomial> summands) {
  if (summands.size() <= 1) return summands.empty() ? Polynomial() : summands.front();
  const std::size_t half = summands.size() / 2;
  return sum(summands.first(half)) + sum(summands.subspan(half));
}

Integer Polynomial::constant_term() const {
  if (is_zero()) return 0;
  std::vector<long> exponents(variables().size());
  data_->read_exponents(term_count() - 1, exponents.data());
  const bool is_constant_term = std::ranges::all_of(exponents, [](long exponent) { return exponent == 0; });
  return is_constant_term ? data_->coefficient(term_count() - 1) : Integer();
}

const Integer& Polynomial::leading_integer() const {
  static const Integer zero;
  return is_zero() ? zero : data_->coefficient(0);
}

const std::vector<Variable>& Polynomial::variables() const { return data_->variables; }
long Polynomial::total_degree() const { return data_->total_degree; }
long Polynomial::term_count() const { return data_->length(); }
long Polynomial::coefficient_bits() const { return data_->coefficient_bits; }
std::size_t Polynomial::hash() const { return data_->hash; }

long Polynomial::degree(Variable x) const {
  const std::size_t at = position_of(x, variables());
  return at < variables().size() && variables()[at] == x ? data_->degrees[at] : 0;
}

std::vector<Term> Polynomial::terms() const {
  charge(term_count() * static_cast<Work>(60 + 3 * variables().size()));
  std::vector<Term> result(term_count());
  std::vector<long> exponents(variables().size());
  for (long term = 0; term < term_count(); ++term) {
    data_->read_exponents(term, exponents.data());
    result[term].coefficient = data_->coefficient(term);
    for (std::size_t j = 0; j < exponents.size(); ++j) {
      if (exponents[j] > 0) result[term].powers.push_back({variables()[j], exponents[j]});
    }
  }
  return result;
}

std::vector<Polynomial> Polynomial::coefficients(Variable x) const {
  if (is_zero()) return {};
  if (!contains(x)) return {*this};
  const auto at = static_cast<long>(position_of(x, variables()));
  std::vector<Variable> others = variables();
  others.erase(others.begin() + at);
  std::vector<std::optional<PolynomialData>> parts(degree(x) + 1);
  std::vector<long> exponents(variables().size());
  for (long term = 0; term < term_count(); ++term) {
    data_->read_exponents(term, exponents.data());
    std::optional<PolynomialData>& part = parts[exponents[at]];
    if (!part) part.emplace(others).reserve(1, std::ranges::max(data_->degrees));
    std::shift_left(exponents.begin() + at, exponents.end(), 1);
    part->append(data_->coefficient(term), exponents.data());
  }
  std::vector<Polynomial> result;
  result.reserve(parts.size());
  for (auto& part : parts) result.push_back(part ? std::move(*part).finish() : Polynomial());
  return result;
}

Polynomial Polynomial::coefficient(Variable x, long exponent) const {
  if (!contains(x)) return exponent == 0 ? *this : Polynomial();
  const std::size_t at = position_of(x, variables());
  return changed_terms(*data_, [&](const Integer& value, std::vector<long>& exponents) {
    return std::exchange(exponents[at], 0) == exponent ? std::optional(value) : std::nullopt;
  });
}

Polynomial Polynomial::reductum(Variable x) const {
  if (!contains(x)) return {};
  const std::size_t at = position_of(x, variables());
  return changed_terms(*data_, [&](const Integer& value, const std::vector<long>& exponents) {
    return exponents[at] < data_->degrees[at] ? std::optional(value) : std::nullopt;
  });
}

Polynomial Polynomial::derivative(Variable x) const {
  if (!contains(x)) return {};
  const std::size_t at = position_of(x, variables());
  return changed_terms(*data_, [&](const Integer& value, std::vector<long>& exponents) {
    return exponents[at] > 0 ? std::optional(value * exponents[at]--) : std::nullopt;
  });
}

Integer Polynomial::content() const {
  Integer result;
  _fmpz_vec_content(result.raw(), data_->poly.coeffs, term_count());
  charge_estimate(multiplication_work(coefficient_bits(), coefficient_bits()) * 10);
  return result;
}

Polynomial Polynomial::primitive() const { return divided(*this, content()); }

Polynomial Polynomial::normalised() const {
  return divided(*this, leading_integer().sign() == Sign::negative ? -content() : content());
}

Polynomial Polynomial::renamed(const std::function<Variable(Variable)>& renaming) const {
  std::vector<Variable> images;
  for (const Variable x : variables()) images.push_back(renaming(x));
  if (images == variables()) return *this;
  PolynomialData result(images);
  std::ranges::sort(result.variables);
  std::vector<std::size_t> place(images.size());
  for (std::size_t j = 0; j < images.size(); ++j) place[j] = position_of(images[j], result.variables);
  result.reserve(term_count(), std::ranges::max(data_->degrees));
  std::vector<long> from(images.size()), to(images.size());
  for (long term = 0; term < term_count(); ++term) {
    data_->read_exponents(term, from.data());
    for (std::size_t j = 0; j < from.size(); ++j) to[place[j]] = from[j];
    result.append(data_->coefficient(term), to.data());
  }
  if (images != result.variables) result.sort();
  return std::move(result).finish();
}

bool operator==(const Polynomial& a, const Polynomial& b) {
  if (a.data_ == b.data_) return true;
  return a.hash() == b.hash() && a.variables() == b.variables() &&
         fmpz_mpoly_equal(&a.data().poly, &b.data().poly, a.data().context()) != 0;
}

std::strong_ordering operator<=>(const Polynomial& a, const Polynomial& b) {
  const PolynomialData &left = a.data(), &right = b.data();
  if (&left == &right) return std::strong_ordering::equal;
  if (const auto order = left.total_degree <=> right.total_degree; order != 0) return order;
  if (const auto order = left.length() <=> right.length(); order != 0) return order;
  if (const auto order = left.variables <=> right.variables; order != 0) return order;
  return fmpz_mpoly_cmp(&left.poly, &right.poly, left.context()) <=> 0;
}

}  // namespace thom
