#include "algebra/univariate.hpp"

#include "algebra/polynomial_data.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace thom {
namespace {

long bits_of(const Univariate& p) {
  return std::abs(_fmpz_vec_max_bits(p.front().raw(), static_cast<slong>(p.size())));
}

}  // namespace

Univariate to_univariate(const Polynomial& p) {
  Univariate result(p.is_zero() ? 0 : p.total_degree() + 1);
  for (long term = 0; term < p.term_count(); ++term) {
    long exponent = 0;
    p.data().read_exponents(term, &exponent);
    result[exponent] = p.data().coefficient(term);
  }
  return result;
}

Polynomial to_polynomial(const Univariate& p, Variable x) {
  PolynomialData result({x});
  const auto length = static_cast<long>(p.size());
  result.reserve(length, length);
  for (long exponent = length - 1; exponent >= 0; --exponent) {
    if (!p[exponent].is_zero()) result.append(p[exponent], &exponent);
  }
  return std::move(result).finish();
}

void shift_by(Univariate& p, const Integer& amount) {
  for (long done = 0; done + 1 < std::ssize(p); ++done) {
    charge_estimate(static_cast<double>(std::ssize(p) - done) * multiplication_work(p[done].bits(), amount.bits()));
    for (long i = std::ssize(p) - 2; i >= done; --i) fmpz_addmul(p[i].raw(), p[i + 1].raw(), amount.raw());
  }
}

void shift_by_one(Univariate& p) {
  const auto length = static_cast<slong>(p.size());
  const long bits = bits_of(p) + length;
  charge(100 + length * length * (bits < 62 ? 3 : 10 + bits / 200));
  _fmpz_poly_taylor_shift(p.front().raw(), Integer(1).raw(), length);
}

void remove_content(Univariate& p) {
  const auto length = static_cast<slong>(p.size());
  Integer content;
  _fmpz_vec_content(content.raw(), p.front().raw(), length);
  if (!content.is_one()) _fmpz_vec_scalar_divexact_fmpz(p.front().raw(), p.front().raw(), length, content.raw());
}

Univariate inverse_modulo(Univariate p, const Univariate& modulus) {
  remove_content(p);
  const auto degree = static_cast<double>(modulus.size());
  const double words = 1 + degree * static_cast<double>(bits_of(p) + bits_of(modulus)) / 64;
  charge_estimate(3000 + words * degree * (40 * degree + 8 * words));
  Univariate of_modulus(p.size()), inverse(modulus.size());
  Integer resultant;
  _fmpz_poly_xgcd(resultant.raw(), of_modulus.front().raw(), inverse.front().raw(), modulus.front().raw(),
                  std::ssize(modulus), p.front().raw(), std::ssize(p));
  THOM_CHECK(!resultant.is_zero());
  while (inverse.back().is_zero()) inverse.pop_back();
  remove_content(inverse);
  return inverse;
}

bool is_evidently_squarefree(const Univariate& p) {
  constexpr ulong prime = 2147483629;
  const auto length = static_cast<slong>(p.size());
  charge(500 + length * (100 + 4 * length));
  nmod_poly_t image;
  nmod_poly_init2(image, prime, length);
  for (slong i = length - 1; i >= 0; --i) nmod_poly_set_coeff_ui(image, i, fmpz_fdiv_ui(p[i].raw(), prime));
  const bool result = nmod_poly_length(image) == length && nmod_poly_is_squarefree(image) != 0;
  nmod_poly_clear(image);
  return result;
}

}  // namespace thom
