#include "algebra/factor.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "algebra/effort.hpp"
#include "algebra/polynomial_data.hpp"
#include "algebra/univariate.hpp"

#include <flint/fmpz_mpoly_factor.h>

namespace thom {
namespace {

using FlintFactoriser = int (*)(fmpz_mpoly_factor_t, const fmpz_mpoly_t, const fmpz_mpoly_ctx_t);

void add_flint_factors(const Polynomial& p, FlintFactoriser factoriser, std::vector<Factor>& factors) {
  const fmpz_mpoly_ctx_struct* context = p.data().context();
  fmpz_mpoly_factor_t found;
  fmpz_mpoly_factor_init(found, context);
  const bool succeeded = factoriser(found, &p.data().poly, context) != 0;
  std::vector<std::pair<PolynomialData, long>> parts;
  for (slong i = 0; succeeded && i < found->num; ++i) {
    parts.emplace_back(PolynomialData(p.variables()), fmpz_get_si(found->exp + i));
    fmpz_mpoly_swap(&parts.back().first.poly, found->poly + i, context);
  }
  fmpz_mpoly_factor_clear(found, context);
  if (!succeeded) throw std::overflow_error("a polynomial is too large to factor");
  for (auto& [base, multiplicity] : parts) factors.push_back({std::move(base).finish().normalised(), multiplicity});
}

// Moves the powers of variables that divide p to the factors.
Polynomial without_monomial_factor(const Polynomial& p, std::vector<Factor>& factors) {
  std::vector<long> least = p.data().degrees, exponents(least.size());
  for (long term = 0; term < p.term_count(); ++term) {
    p.data().read_exponents(term, exponents.data());
    for (std::size_t j = 0; j < least.size(); ++j) least[j] = std::min(least[j], exponents[j]);
  }
  Polynomial rest = p;
  for (std::size_t j = 0; j < least.size(); ++j) {
    if (least[j] == 0) continue;
    factors.push_back({Polynomial(p.variables()[j]), least[j]});
    rest = exact_quotient(rest, Polynomial(p.variables()[j], least[j]));
  }
  return rest;
}

// For a primitive p that no variable divides.
bool is_evidently_irreducible(const Polynomial& p) {
  if (p.total_degree() == 1) return true;
  if (p.total_degree() == 2 && p.variables().size() == 1) {
    const Univariate c = to_univariate(p);
    return fmpz_is_square((c[1] * c[1] - c[0] * c[2] * 4).raw()) == 0;
  }
  // a*x + b can only split if a and b have a common factor, which is impossible if one is a monomial.
  std::vector<long> holders(p.variables().size()), exponents(holders.size());
  for (long term = 0; term < p.term_count(); ++term) {
    p.data().read_exponents(term, exponents.data());
    for (std::size_t j = 0; j < holders.size(); ++j) holders[j] += exponents[j] > 0 ? 1 : 0;
  }
  for (std::size_t j = 0; j < holders.size(); ++j) {
    if (p.data().degrees[j] == 1 && (holders[j] == 1 || holders[j] == p.term_count() - 1)) return true;
  }
  return false;
}

double squarefree_work(const Polynomial& p) {
  const auto size = static_cast<double>(p.term_count() * (64 + p.coefficient_bits()));
  return 4000 + size * (5 + static_cast<double>(p.variables().size() * p.total_degree()) / 4);
}

double factoring_work(const Polynomial& p) {
  const auto degree = static_cast<double>(std::ranges::max(p.data().degrees));
  const auto bits = static_cast<double>(p.coefficient_bits());
  const double univariate = 10000 + degree * degree * (500 + 3 * degree + bits / 2);
  return univariate + 4 * squarefree_work(p) * static_cast<double>(p.variables().size() - 1);
}

Factorisation factorised(const Polynomial& p, FlintFactoriser factoriser, double (*work)(const Polynomial&)) {
  if (p.is_constant()) return {p.leading_integer(), {}};
  const Polynomial normal = p.normalised();
  Factorisation result{exact_quotient(p.leading_integer(), normal.leading_integer()), {}};
  const Polynomial rest = p.total_degree() == 1 ? normal : without_monomial_factor(normal, result.factors);
  if (!rest.is_constant() && is_evidently_irreducible(rest)) {
    result.factors.push_back({rest, 1});
  } else if (!rest.is_constant()) {
    charge_estimate(work(rest));
    add_flint_factors(rest, factoriser, result.factors);
  }
  std::ranges::sort(result.factors, {}, &Factor::base);
  return result;
}

}  // namespace

Factorisation factor(const Polynomial& p) { return factorised(p, fmpz_mpoly_factor, factoring_work); }

Factorisation squarefree_factor(const Polynomial& p) {
  return factorised(p, fmpz_mpoly_factor_squarefree, squarefree_work);
}

}  // namespace thom
