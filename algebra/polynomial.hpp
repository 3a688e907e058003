#pragma once

#include <compare>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algebra/rational.hpp"
#include "algebra/variable.hpp"

namespace thom {

struct Power {
  Variable variable;
  long exponent;
  friend auto operator<=>(const Power&, const Power&) = default;
};

struct Term {
  Integer coefficient;
  std::vector<Power> powers;  // by rising variable, with positive exponents

  long degree() const;
};

struct PolynomialData;

// A polynomial with integer coefficients: immutable, cheap to copy and safe to share between threads.
// Each knows its own variables, so there is no ring to set up. Arithmetic charges the effort meter.
class Polynomial {
 public:
  Polynomial();
  Polynomial(long constant);
  Polynomial(const Integer& constant);
  explicit Polynomial(Variable x, long exponent = 1);
  static Polynomial from_terms(std::span<const Term> terms);
  static Polynomial from_coefficients(std::span<const Polynomial> rising, Variable x);
  static Polynomial sum(std::span<const Polynomial> summands);

  bool is_zero() const { return term_count() == 0; }
  bool is_constant() const { return variables().empty(); }
  Integer constant_term() const;
  // The coefficient of the first term. Terms fall in lexicographic order, the main variable counting most.
  const Integer& leading_integer() const;

  const std::vector<Variable>& variables() const;  // those that occur, rising
  Variable main_variable() const { return variables().back(); }
  bool contains(Variable x) const { return degree(x) > 0; }
  long degree(Variable x) const;  // 0 where x does not occur, also for the zero polynomial
  long total_degree() const;
  long term_count() const;
  long coefficient_bits() const;  // of the largest coefficient
  std::vector<Term> terms() const;

  // As a polynomial in x. The zero polynomial has no coefficients.
  std::vector<Polynomial> coefficients(Variable x) const;  // rising
  Polynomial coefficient(Variable x, long exponent) const;
  Polynomial leading_coefficient(Variable x) const { return coefficient(x, degree(x)); }
  Polynomial reductum(Variable x) const;  // without its leading term in x
  Polynomial derivative(Variable x) const;

  Integer content() const;        // the gcd of the coefficients, not negative
  Polynomial primitive() const;   // divided by the content, so with the same signs
  Polynomial normalised() const;  // primitive, with a positive leading integer

  // The renaming must be one-to-one on the variables that occur.
  Polynomial renamed(const std::function<Variable(Variable)>& renaming) const;
  Polynomial substituted(Variable x, const Polynomial& value) const;
  // p(x = numerator / denominator) * denominator^degree(x).
  Polynomial substituted(Variable x, const Polynomial& numerator, const Polynomial& denominator) const;
  // A positive multiple of the result of putting in values; `value_of` gives null for a variable that stays.
  Polynomial specialised(const std::function<const Rational*(Variable)>& value_of) const;
  Polynomial specialised(Variable x, const Rational& value) const;
  Rational evaluated(const std::function<Rational(Variable)>& value_of) const;

  Polynomial operator-() const;
  friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b);
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  Polynomial& operator+=(const Polynomial& other) { return *this = *this + other; }
  Polynomial& operator-=(const Polynomial& other) { return *this = *this - other; }
  Polynomial& operator*=(const Polynomial& other) { return *this = *this * other; }

  std::size_t hash() const;
  friend bool operator==(const Polynomial& a, const Polynomial& b);
  // A total order that puts simple polynomials first: by total degree, then by number of terms.
  friend std::strong_ordering operator<=>(const Polynomial& a, const Polynomial& b);

  // For FLINT calls, which stay in algebra/ (see polynomial_data.hpp).
  explicit Polynomial(std::shared_ptr<const PolynomialData> data) : data_(std::move(data)) {}
  const PolynomialData& data() const { return *data_; }

 private:
  std::shared_ptr<const PolynomialData> data_;
};

// Tells the sign of a polynomial, at a point or in a case that the caller has in mind.
using SignOracle = std::function<Sign(const Polynomial&)>;

// A positive multiple of p - value.
Polynomial offset(const Polynomial& p, const Rational& value);
inline Polynomial offset(Variable x, const Rational& value) { return offset(Polynomial(x), value); }

Polynomial pow(const Polynomial& base, unsigned long exponent);
std::optional<Polynomial> try_divide(const Polynomial& dividend, const Polynomial& divisor);
Polynomial exact_quotient(const Polynomial& dividend, const Polynomial& divisor);
Polynomial gcd(const Polynomial& a, const Polynomial& b);  // with a positive leading integer
Polynomial content_in(const Polynomial& p, Variable x);    // the gcd of the coefficients in x

// lc(b)^(deg a - deg b + 1) * a = quotient * b + remainder in x; where deg a < deg b the remainder is a.
Polynomial pseudo_remainder(const Polynomial& a, const Polynomial& b, Variable x);
Polynomial pseudo_quotient(const Polynomial& a, const Polynomial& b, Variable x);
// The same on rising coefficients. Those of the remainder may end in zeros.
std::vector<Polynomial> pseudo_remainder(std::vector<Polynomial> a, const std::vector<Polynomial>& b);

}  // namespace thom

template <>
struct std::hash<thom::Polynomial> {
  std::size_t operator()(const thom::Polynomial& p) const { return p.hash(); }
};
