// Exact arithmetic on a univariate representation.
#include "algebra/groebner/substitution.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/factor.hpp"
#include "algebra/polynomial_data.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

long height_of(const Univariate& p) { return p.empty() ? 0 : std::abs(_fmpz_vec_max_bits(p[0].raw(), std::ssize(p))); }

// Long polynomials are multiplied as long integers, in nearly linear time.
double product_work(std::size_t length, long bits) {
  const double words = static_cast<double>(length) * (1 + static_cast<double>(bits) / 64);
  return 200 + words * std::pow(std::log2(words + 2), 2) * 1.2;
}

void drop_leading_zeros(Univariate& p) {
  while (!p.empty() && p.back().is_zero()) p.pop_back();
}

void add_multiple(Univariate& sum, const Univariate& p, const Integer& factor) {
  charge_estimate(static_cast<double>(p.size()) * multiplication_work(height_of(p), factor.bits()));
  sum.resize(std::max(sum.size(), p.size()));
  for (std::size_t i = 0; i < p.size(); ++i) fmpz_addmul(sum[i].raw(), p[i].raw(), factor.raw());
  drop_leading_zeros(sum);
}

Univariate product_of(const Univariate& a, const Univariate& b) {
  if (a.size() < b.size()) return product_of(b, a);
  if (b.empty()) return {};
  Univariate product(a.size() + b.size() - 1);
  charge_estimate(product_work(product.size(), height_of(a) + height_of(b)));
  _fmpz_poly_mul(product[0].raw(), a[0].raw(), std::ssize(a), b[0].raw(), std::ssize(b));
  return product;
}

Integer value_at_power_of_two(const Univariate& p, long bits) {
  const fmpz_poly_struct view{const_cast<fmpz*>(p[0].raw()), std::ssize(p), std::ssize(p)};
  Integer value;
  fmpz_poly_bit_pack(value.raw(), &view, bits);
  return value;
}

// By one division of integers (Kronecker's substitution). If it leaves nothing, p - quotient * divisor is zero at
// 2^bits, and so is the zero polynomial if its coefficients are shorter than that. The divisor is primitive.
bool is_multiple(const Univariate& p, const Univariate& divisor) {
  if (p.size() < divisor.size()) return p.empty();
  const long length_bits = Integer(std::ssize(p)).bits(), height = height_of(p);
  for (long bits = std::max(height, height_of(divisor)) + length_bits + 16 + height / 16;; bits *= 2) {
    charge_estimate(2 * product_work(p.size(), bits));
    Integer quotient, rest;
    fmpz_tdiv_qr(quotient.raw(), rest.raw(), value_at_power_of_two(p, bits).raw(),
                 value_at_power_of_two(divisor, bits).raw());
    if (!rest.is_zero()) return false;
    fmpz_poly_t digits;
    fmpz_poly_init(digits);
    fmpz_poly_bit_unpack(digits, quotient.raw(), bits);
    const long quotient_height = std::abs(fmpz_poly_max_bits(digits));
    fmpz_poly_clear(digits);
    if (quotient_height + height_of(divisor) + length_bits + 2 < bits) return true;
  }
}

// The divisor is primitive, and so is the result.
Univariate gcd_with(const Univariate& divisor, const Univariate& p) {
  if (is_multiple(p, divisor)) return divisor;
  const bool is_longer = p.size() >= divisor.size();
  const Univariate &a = is_longer ? p : divisor, &b = is_longer ? divisor : p;
  charge_estimate(6 * product_work(a.size(), height_of(a)) + 10 * static_cast<double>(b.size() * b.size()));
  Univariate common(b.size());
  _fmpz_poly_gcd(common[0].raw(), a[0].raw(), std::ssize(a), b[0].raw(), std::ssize(b));
  drop_leading_zeros(common);
  return common;
}

// Horner's scheme on the homogenised polynomial.
class Substitution {
 public:
  explicit Substitution(const UnivariateRepresentation& representation) : representation_(representation) {}

  Univariate into(Polynomial p) {
    Univariate sum;
    const long degree = p.total_degree();
    while (!p.is_constant() && p.total_degree() == degree) {
      const Variable x = p.main_variable();
      const Polynomial rest = p.coefficient(x, 0), cofactor = exact_quotient(p - rest, Polynomial(x));
      if (degree == 1) {
        add_multiple(sum, numerator(x), cofactor.constant_term());
      } else {
        add_multiple(sum, product_of(numerator(x), into(cofactor, degree - 1)), 1);
      }
      p = rest;
    }
    if (!p.is_zero()) add_multiple(sum, into(p, degree), 1);
    return sum;
  }

 private:
  // As a polynomial of this degree, which may be above its own.
  Univariate into(const Polynomial& p, long degree) {
    const long missing = degree - p.total_degree();
    if (missing == 0 && degree > 0) return into(p);
    while (std::ssize(powers_) <= missing) powers_.push_back(product_of(powers_.back(), representation_.denominator));
    const Univariate own = p.is_constant() ? Univariate{p.constant_term()} : into(p);
    return product_of(powers_[missing], own);
  }

  const Univariate& numerator(Variable x) const {
    const std::size_t place = std::ranges::find(representation_.variables, x) - representation_.variables.begin();
    THOM_CHECK(place < representation_.numerators.size());
    return representation_.numerators[place];
  }

  const UnivariateRepresentation& representation_;
  std::vector<Univariate> powers_{{1}};  // of the denominator
};

}  // namespace

Univariate UnivariateRepresentation::substituted_into(const Polynomial& p) const { return Substitution(*this).into(p); }

Univariate UnivariateRepresentation::common_zeros(const Polynomial& p) const {
  return gcd_with(minimal, substituted_into(p));
}

namespace groebner {

// The denominator is not zero at a simple root. The solutions differ, since the form takes each back to its root.
bool gives_distinct_solutions(const UnivariateRepresentation& candidate, std::span<const Polynomial> equations) {
  if (!is_evidently_squarefree(candidate.minimal)) {
    for (const Factor& part : squarefree_factor(to_polynomial(candidate.minimal, Variable())).factors) {
      if (part.multiplicity > 1) return false;
    }
  }
  Univariate difference = product_of(candidate.denominator, {0, -1});
  for (std::size_t i = 0; i < candidate.form.size(); ++i) {
    add_multiple(difference, candidate.numerators[i], candidate.form[i]);
  }
  Substitution substitution(candidate);
  return is_multiple(difference, candidate.minimal) && std::ranges::all_of(equations, [&](const Polynomial& p) {
           return is_multiple(substitution.into(p), candidate.minimal);
         });
}

bool find_multiple_roots(UnivariateRepresentation& representation, const Univariate& numerator, long most) {
  Univariate difference = numerator;
  std::size_t roots_left = representation.minimal.size() - 1;
  for (long multiplicity = 1; multiplicity <= most && roots_left > 0; ++multiplicity) {
    add_multiple(difference, representation.denominator, -1);
    Univariate factor = gcd_with(representation.minimal, difference);
    roots_left -= factor.size() - 1;
    if (multiplicity > 1 && factor.size() > 1)
      representation.multiple_roots.push_back({std::move(factor), multiplicity});
  }
  return roots_left == 0;
}

}  // namespace groebner
}  // namespace thom
