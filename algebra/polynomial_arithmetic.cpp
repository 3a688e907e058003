// Ring operations, division and substitution.
#include <algorithm>
#include <stdexcept>

#include "algebra/polynomial_data.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

// Term by term, unless the product is dense enough for FLINT to pack it into one long integer.
double product_work(const Polynomial& a, const Polynomial& b) {
  const double by_terms = static_cast<double>(a.term_count()) * static_cast<double>(b.term_count()) *
                          multiplication_work(a.coefficient_bits(), b.coefficient_bits());
  if (by_terms < 1e5) return by_terms;
  double dense_terms = 1;
  for (const Variable x : a.variables()) dense_terms *= static_cast<double>(a.degree(x) + b.degree(x) + 1);
  for (const Variable x : b.variables()) dense_terms *= a.contains(x) ? 1 : static_cast<double>(b.degree(x) + 1);
  return std::min(by_terms, dense_terms * 5 * static_cast<double>(a.coefficient_bits() + b.coefficient_bits() + 20));
}

Polynomial scaled(const Polynomial& p, const Integer& factor) {
  if (factor.is_one()) return p;
  PolynomialData result(p.variables());
  fmpz_mpoly_scalar_mul_fmpz(&result.poly, &p.data().poly, factor.raw(), result.context());
  return std::move(result).finish();
}

// Leaves the remainder's coefficients in `rest`, and writes the quotient's if they are wanted.
void pseudo_divide(std::vector<Polynomial>& rest, const std::vector<Polynomial>& divisor,
                   std::vector<Polynomial>* quotient) {
  if (divisor.empty()) throw std::domain_error("division by the zero polynomial");
  const Polynomial& lead = divisor.back();
  if (quotient != nullptr && rest.size() >= divisor.size()) quotient->resize(rest.size() - divisor.size() + 1);
  while (rest.size() >= divisor.size()) {
    const Polynomial top = rest.back();
    const std::size_t shift = rest.size() - divisor.size();
    rest.pop_back();
    for (Polynomial& coefficient : rest) coefficient *= lead;
    for (std::size_t i = 0; i + 1 < divisor.size(); ++i) rest[shift + i] -= top * divisor[i];
    if (quotient == nullptr) continue;
    for (Polynomial& coefficient : *quotient) coefficient *= lead;
    (*quotient)[shift] = top;
  }
}

// numerator^e * denominator^(degree - e), each worked out when first needed.
class HomogeneousPowers {
 public:
  HomogeneousPowers(const Rational& value, long degree) : value_(value), powers_(degree + 1) {}

  const Integer& operator[](long exponent) {
    Integer& power = powers_[exponent];
    if (power.is_zero()) {
      power = pow(value_.numerator(), exponent);
      if (!value_.is_integer()) power *= pow(value_.denominator(), powers_.size() - 1 - exponent);
    }
    return power;
  }

 private:
  const Rational& value_;
  std::vector<Integer> powers_;
};

}  // namespace

Polynomial Polynomial::operator-() const { return scaled(*this, -1); }

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
  AlignedPair pair(a, b);
  fmpz_mpoly_add(&pair.result.poly, pair.first(), pair.second(), pair.result.context());
  return std::move(pair.result).finish();
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) {
  if (b.is_zero()) return a;
  AlignedPair pair(a, b);
  fmpz_mpoly_sub(&pair.result.poly, pair.first(), pair.second(), pair.result.context());
  return std::move(pair.result).finish();
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (a.is_zero() || b.is_zero()) return {};
  charge_estimate(product_work(a, b));
  if (a.is_constant()) return scaled(b, a.leading_integer());
  if (b.is_constant()) return scaled(a, b.leading_integer());
  AlignedPair pair(a, b);
  const bool is_short = a.term_count() * b.term_count() < tuned_count<"polynomial.short_product">();
  (is_short ? fmpz_mpoly_mul_johnson : fmpz_mpoly_mul)(&pair.result.poly, pair.first(), pair.second(),
                                                       pair.result.context());
  return std::move(pair.result).finish();
}

Polynomial offset(const Polynomial& p, const Rational& value) {
  return value.is_zero() ? p : scaled(p, value.denominator()) - value.numerator();
}

Polynomial pow(const Polynomial& base, unsigned long exponent) {
  if (exponent <= 1) return exponent == 0 ? Polynomial(1) : base;
  if (exponent % 2 == 1) return pow(base, exponent - 1) * base;
  const Polynomial root = pow(base, exponent / 2);
  return root * root;
}

std::optional<Polynomial> try_divide(const Polynomial& dividend, const Polynomial& divisor) {
  if (divisor.is_zero()) throw std::domain_error("division by the zero polynomial");
  if (dividend.is_zero() || (divisor.is_constant() && divisor.leading_integer().is_one())) return dividend;
  for (const Variable x : divisor.variables()) {
    if (divisor.degree(x) > dividend.degree(x)) return std::nullopt;
  }
  charge_estimate(product_work(dividend, divisor) / 2);
  AlignedPair pair(dividend, divisor);
  if (fmpz_mpoly_divides(&pair.result.poly, pair.first(), pair.second(), pair.result.context()) == 0) {
    return std::nullopt;
  }
  return std::move(pair.result).finish();
}

Polynomial exact_quotient(const Polynomial& dividend, const Polynomial& divisor) {
  if (auto quotient = try_divide(dividend, divisor)) return *quotient;
  throw std::logic_error("a division of polynomials is not exact");
}

Polynomial gcd(const Polynomial& a, const Polynomial& b) {
  const auto size = [](const Polynomial& p) { return p.term_count() * (64 + p.coefficient_bits()); };
  const long variables = std::max<long>(std::ssize(a.variables()) - 3, 1);
  const long per_bit = 2 * variables * (4 + std::min(a.total_degree(), b.total_degree()) / 4);
  const bool is_univariate = a.variables().size() <= 1 && b.variables().size() <= 1;
  charge_estimate(2000 + static_cast<double>((size(a) + size(b)) * per_bit) * (is_univariate ? 0.2 : 1));
  AlignedPair pair(a, b);
  if (fmpz_mpoly_gcd(&pair.result.poly, pair.first(), pair.second(), pair.result.context()) == 0) {
    throw std::overflow_error("a degree is too high for a gcd");
  }
  Polynomial common = std::move(pair.result).finish();
  // A proper common factor in several variables had to be interpolated.
  if (!is_univariate && common.term_count() > 1 && common.term_count() < std::min(a.term_count(), b.term_count())) {
    charge(300 * microsecond);
  }
  return common;
}

Polynomial content_in(const Polynomial& p, Variable x) {
  Polynomial content;
  for (const Polynomial& c : p.coefficients(x)) {
    if (content != 1) content = gcd(content, c);
  }
  return content;
}

std::vector<Polynomial> pseudo_remainder(std::vector<Polynomial> a, const std::vector<Polynomial>& b) {
  pseudo_divide(a, b, nullptr);
  return a;
}

Polynomial pseudo_remainder(const Polynomial& a, const Polynomial& b, Variable x) {
  if (a.degree(x) < b.degree(x)) return a;
  return Polynomial::from_coefficients(pseudo_remainder(a.coefficients(x), b.coefficients(x)), x);
}

Polynomial pseudo_quotient(const Polynomial& a, const Polynomial& b, Variable x) {
  std::vector<Polynomial> rest = a.coefficients(x), quotient;
  pseudo_divide(rest, b.coefficients(x), &quotient);
  return Polynomial::from_coefficients(quotient, x);
}

Polynomial Polynomial::substituted(Variable x, const Polynomial& value) const { return substituted(x, value, 1); }

Polynomial Polynomial::substituted(Variable x, const Polynomial& numerator, const Polynomial& denominator) const {
  if (!contains(x)) return *this;
  const std::vector<Polynomial> rising = coefficients(x);
  Polynomial result = rising.back(), scale = 1;
  for (std::size_t i = rising.size() - 1; i-- > 0;) {
    scale *= denominator;
    result = result * numerator + rising[i] * scale;
  }
  return result;
}

Polynomial Polynomial::specialised(const std::function<const Rational*(Variable)>& value_of) const {
  std::vector<std::pair<std::size_t, HomogeneousPowers>> fixed;
  std::vector<std::size_t> kept;
  std::vector<Variable> kept_variables;
  long value_bits = 0;
  for (std::size_t j = 0; j < variables().size(); ++j) {
    if (const Rational* value = value_of(variables()[j])) {
      fixed.emplace_back(j, HomogeneousPowers(*value, data_->degrees[j]));
      value_bits += value->bits() * data_->degrees[j] / 2;
    } else {
      kept.push_back(j);
      kept_variables.push_back(variables()[j]);
    }
  }
  if (fixed.empty()) return *this;
  charge_estimate(400 + static_cast<double>(term_count() * (1 + fixed.size())) *
                            multiplication_work(coefficient_bits() + value_bits / 2, value_bits / 2));
  PolynomialData result(std::move(kept_variables));
  result.reserve(1, std::ranges::max(data_->degrees));
  std::vector<long> from(variables().size()), to(kept.size());
  Integer product, sum;
  // Neighbouring terms that fall together are added up at once.
  for (long term = 0; term < term_count(); ++term) {
    data_->read_exponents(term, from.data());
    const bool continues = std::ranges::equal(kept, to, {}, [&](std::size_t j) { return from[j]; });
    if (!continues) {
      if (!sum.is_zero()) result.append(std::exchange(sum, Integer()), to.data());
      for (std::size_t j = 0; j < kept.size(); ++j) to[j] = from[kept[j]];
    }
    const fmpz* partial = data_->coefficient(term).raw();
    for (std::size_t j = 0; j + 1 < fixed.size(); ++j) {
      fmpz_mul(product.raw(), partial, fixed[j].second[from[fixed[j].first]].raw());
      partial = product.raw();
    }
    fmpz_addmul(sum.raw(), partial, fixed.back().second[from[fixed.back().first]].raw());
  }
  if (!sum.is_zero()) result.append(std::move(sum), to.data());
  if (!kept.empty() && kept.front() < fixed.back().first) result.sort();
  return std::move(result).finish();
}

Polynomial Polynomial::specialised(Variable x, const Rational& value) const {
  return specialised([&](Variable y) { return y == x ? &value : nullptr; });
}

Rational Polynomial::evaluated(const std::function<Rational(Variable)>& value_of) const {
  std::vector<Rational> values;
  Integer scale = 1;
  for (std::size_t j = 0; j < variables().size(); ++j) {
    values.push_back(value_of(variables()[j]));
    scale *= pow(values.back().denominator(), data_->degrees[j]);
  }
  std::size_t next = 0;
  return {specialised([&](Variable) { return &values[next++]; }).leading_integer(), scale};
}

}  // namespace thom
