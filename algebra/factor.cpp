#include "algebra/factor.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <mutex>
#include <stdexcept>

#include "algebra/modular/degree_patterns.hpp"
#include "algebra/polynomial_data.hpp"
#include "algebra/univariate.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

#include <flint/fmpz_mpoly_factor.h>

namespace thom {
namespace {

using FlintFactoriser = int (*)(fmpz_mpoly_factor_t, const fmpz_mpoly_t, const fmpz_mpoly_ctx_t);

#if __FLINT_RELEASE < 30200
// Before FLINT 3.2 the default method aborts on rare valid input (flintlib/flint issue 1998) that the older one
// handles. The abort is turned into an exception, which passes through FLINT and leaks its scratch space.
struct FactoriserGaveUp {};
thread_local bool is_factoring = false;

FLINT_NORETURN void on_flint_abort() {
  if (std::exchange(is_factoring, false)) throw FactoriserGaveUp();
  std::abort();
}

int irreducible_factors(fmpz_mpoly_factor_t found, const fmpz_mpoly_t p, const fmpz_mpoly_ctx_t context) {
  static std::once_flag once;
  std::call_once(once, [] { flint_set_abort(on_flint_abort); });
  try {
    is_factoring = true;
    const int succeeded = fmpz_mpoly_factor(found, p, context);
    is_factoring = false;
    return succeeded;
  } catch (const FactoriserGaveUp&) {
    fmpz_mpoly_factor_init(found, context);
    return fmpz_mpoly_factor_zassenhaus(found, p, context);
  }
}
#else
constexpr FlintFactoriser irreducible_factors = fmpz_mpoly_factor;
#endif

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

// With small values for the other variables.
Polynomial image_in(Variable x, const Polynomial& p) {
  std::vector<Rational> values;
  values.reserve(p.variables().size());
  return p.specialised([&](Variable y) {
    return y == x ? nullptr : &values.emplace_back(7 + 6 * static_cast<long>(values.size() * values.size()));
  });
}

bool is_irreducible_quadratic(const Univariate& c) {
  return c.size() == 3 && fmpz_is_square((c[1] * c[1] - c[0] * c[2] * 4).raw()) == 0;
}

// For a primitive p that no variable divides. If a coefficient in x is a monomial, each factor contains x.
bool is_evidently_irreducible(const Polynomial& p) {
  if (p.total_degree() == 1) return true;
  std::vector<long> exponents(p.variables().size());
  std::vector<std::array<long, 3>> term_counts(exponents.size());
  for (long term = 0; term < p.term_count(); ++term) {
    p.data().read_exponents(term, exponents.data());
    for (std::size_t j = 0; j < exponents.size(); ++j) ++term_counts[j][std::min(exponents[j], 2L)];
  }
  for (const long degree : {1, 2}) {
    for (std::size_t j = 0; j < exponents.size(); ++j) {
      if (p.data().degrees[j] != degree || std::ranges::find(term_counts[j], 1) == term_counts[j].end()) continue;
      return degree == 1 || is_irreducible_quadratic(to_univariate(image_in(p.variables()[j], p)));
    }
  }
  return false;
}

double squarefree_work(const Polynomial& p) {
  const auto size = static_cast<double>(p.term_count() * (64 + p.coefficient_bits()));
  const auto variables = static_cast<double>(p.variables().size());
  return 8000 + size * (8 + variables * static_cast<double>(p.total_degree()) / 4) * std::max(1.0, variables - 3);
}

double factoring_work(const Polynomial& p) {
  const auto degree = static_cast<double>(std::ranges::max(p.data().degrees));
  const auto bits = static_cast<double>(p.coefficient_bits());
  const double univariate = 50000 + degree * (10000 + 60 * bits) + degree * degree * (500 + 3 * degree + bits / 2);
  return univariate + 2 * squarefree_work(p) * static_cast<double>(p.variables().size() - 1);
}

// In two variables FLINT lifts modulo one long number, which is dear at high degrees.
double lifting_work(const Polynomial& p) {
  const double height = static_cast<double>(std::ranges::max(p.data().degrees)) / 28;
  const double scale = p.variables().size() == 2 ? 1 + height * height * height : p.variables().size() == 3 ? 1 : 0.6;
  return scale * static_cast<double>(p.total_degree()) * squarefree_work(p) / 3;
}

void add_squarefree_factors(const Polynomial& p, std::vector<Factor>& factors) {
  charge_estimate(squarefree_work(p));
  const std::size_t before = factors.size();
  add_flint_factors(p, fmpz_mpoly_factor_squarefree, factors);
  // Only a repeated factor makes FLINT interpolate gcds.
  if (p.variables().size() > 1 && (factors.size() > before + 1 || factors.back().multiplicity > 1)) {
    charge_estimate(1.5e6 + squarefree_work(p) / 2);
  }
}

// A factor of p would show in the image, or be free of x and so divide all coefficients.
bool keeps_irreducible_image(const Polynomial& p, bool is_large) {
  const Variable x = std::ranges::min(p.variables(), {}, [&](Variable y) { return p.degree(y); });
  const Polynomial image = image_in(x, p);
  if (image.degree(x) != p.degree(x)) return false;
  if (!has_irreducible_degree_patterns(to_univariate(image))) {
    if (!is_large) return false;
    const std::vector<Factor> parts = factor(image).factors;
    if (parts.size() > 1 || parts.front().multiplicity > 1) return false;
  }
  std::vector<Polynomial> coefficients = p.coefficients(x);
  std::ranges::stable_sort(coefficients, {}, &Polynomial::term_count);
  Polynomial content;
  for (const Polynomial& c : coefficients) {
    if (c.is_zero()) continue;
    content = content.is_zero() ? c : gcd(content, c);
    if (content.term_count() == 1) return true;  // no variable divides p
  }
  return false;
}

// Lifting true factors can take far longer than all the rest, so for a large polynomial it is a step of its own,
// charged only where it is needed.
void add_irreducible_factors(const Polynomial& p, std::vector<Factor>& factors) {
  const bool is_univariate = p.variables().size() == 1, is_large = p.term_count() > tuned<"factor.large_terms">();
  if (is_univariate ? has_irreducible_degree_patterns(to_univariate(p)) : keeps_irreducible_image(p, is_large)) {
    return factors.push_back({p, 1});
  }
  if (is_univariate || !is_large) {
    charge_estimate(factoring_work(p) + (p.variables().size() > 2 ? 2e5 : 0));
    return add_flint_factors(p, irreducible_factors, factors);
  }
  std::vector<Factor> parts;
  add_squarefree_factors(p, parts);
  for (const auto& [base, multiplicity] : parts) {
    std::vector<Factor> own;
    if (base == p) {
      charge_estimate(factoring_work(p) + lifting_work(p));
      add_flint_factors(p, irreducible_factors, own);
    } else {
      own = factor(base).factors;
    }
    for (const Factor& part : own) factors.push_back({part.base, multiplicity});
  }
}

long total_degree_of(const Factorisation& factorisation) {
  long sum = 0;
  for (const auto& [base, multiplicity] : factorisation.factors) sum += multiplicity * base.total_degree();
  return sum;
}

Polynomial multiplied_out(const Factorisation& factorisation) {
  Polynomial product = factorisation.constant;
  for (const auto& [base, multiplicity] : factorisation.factors) product *= pow(base, multiplicity);
  return product;
}

Factorisation factorised(const Polynomial& p, void (*add_factors)(const Polynomial&, std::vector<Factor>&)) {
  if (p.is_constant()) return {p.leading_integer(), {}};
  const Polynomial normal = p.normalised();
  Factorisation result{exact_quotient(p.leading_integer(), normal.leading_integer()), {}};
  const Polynomial rest = p.total_degree() == 1 ? normal : without_monomial_factor(normal, result.factors);
  if (!rest.is_constant() && is_evidently_irreducible(rest)) {
    result.factors.push_back({rest, 1});
  } else if (!rest.is_constant()) {
    add_factors(rest, result.factors);
  }
  std::ranges::sort(result.factors, {}, &Factor::base);
  THOM_CHECK(total_degree_of(result) == p.total_degree());
  THOM_AUDIT(multiplied_out(result) == p);
  return result;
}

}  // namespace

Sign Factorisation::sign(const SignOracle& sign_of_base) const {
  Sign product = constant.sign();
  for (const auto& [base, multiplicity] : factors) {
    if (product != Sign::zero) product = product * pow(sign_of_base(base), multiplicity);
  }
  return product;
}

Factorisation factor(const Polynomial& p) { return factorised(p, add_irreducible_factors); }

Factorisation squarefree_factor(const Polynomial& p) { return factorised(p, add_squarefree_factors); }

const Factorisation& FactorCache::of(const Polynomial& p) {
  charge(50);
  if (const auto known = known_.find(p); known != known_.end()) return known->second;
  return known_.emplace(p, factor(p)).first->second;
}

}  // namespace thom
