// Seidenberg's elimination ("An elimination theory for differential algebra", 1956), on irreducible factors.
#include "projection/complex_system.hpp"

#include <algorithm>

#include "algebra/factor.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

// Only the first equation contains x, and its leading coefficient is among the disequations.
bool is_solvable_with_one_equation(const ComplexSystem& system, Variable x) {
  const Polynomial& p = system.zeros[0];
  ComplexSystem below{{system.zeros.begin() + 1, system.zeros.end()}, {}};
  // A root of p avoids the others unless p divides the power deg(p) of their product.
  Polynomial remainder = 1;
  for (const Polynomial& q : system.nonzeros) {
    if (!q.contains(x)) below.nonzeros.push_back(q);
    for (long i = 0; q.contains(x) && i < p.degree(x); ++i) {
      remainder = below.reduced(pseudo_remainder(remainder * q, p, x)).primitive();
    }
  }
  return std::ranges::any_of(remainder.coefficients(x),
                             [&](const Polynomial& c) { return is_solvable(below.with_nonzero(c)); });
}

// All polynomials are irreducible, and no equation is also a disequation.
bool is_solvable_when_factored(ComplexSystem system) {
  if (system.zeros.size() <= 1) return true;
  const Variable x = std::ranges::max(system.zeros, {}, &Polynomial::main_variable).main_variable();
  std::ranges::sort(system.zeros, {}, [&](const Polynomial& p) { return std::pair(!p.contains(x), p.degree(x)); });
  const Polynomial p = system.zeros[0], lead = p.leading_coefficient(x);
  ComplexSystem regular = system.with_nonzero(lead);
  if (system.zeros[1].contains(x)) {
    regular.zeros[1] = pseudo_remainder(regular.zeros[1], p, x);
    if (is_solvable(regular)) return true;
  } else if (is_solvable_with_one_equation(regular, x)) {
    return true;
  }
  system.zeros[0] = p.reductum(x);
  return is_solvable(system.with_zero(lead));
}

// Puts each factor in turn in the place of the equations from this one on.
bool is_solvable_by_factors(ComplexSystem system, std::size_t next) {
  if (next == system.zeros.size()) return is_solvable_when_factored(std::move(system));
  const ComplexSystem earlier{{system.zeros.begin(), system.zeros.begin() + next}, {}};
  const Polynomial p = earlier.reduced(system.zeros[next]);
  if (p.is_zero()) {
    system.zeros.erase(system.zeros.begin() + next);
    return is_solvable_by_factors(std::move(system), next);
  }
  return std::ranges::any_of(factor(p).factors, [&](const Factor& part) {
    system.zeros[next] = part.base;
    return std::ranges::count(system.nonzeros, part.base) == 0 && is_solvable_by_factors(system, next + 1);
  });
}

}  // namespace

ComplexSystem ComplexSystem::with_zero(const Polynomial& p) const {
  ComplexSystem result = *this;
  result.zeros.push_back(p);
  return result;
}

ComplexSystem ComplexSystem::with_nonzero(const Polynomial& p) const {
  ComplexSystem result = *this;
  result.nonzeros.push_back(p);
  return result;
}

Polynomial ComplexSystem::reduced(const Polynomial& p) const {
  Polynomial result = p;
  for (auto equation = zeros.rbegin(); equation != zeros.rend(); ++equation) {
    if (equation->is_constant()) continue;
    const Variable y = equation->main_variable();
    if (equation->leading_coefficient(y).is_constant()) result = pseudo_remainder(result, *equation, y);
  }
  return result;
}

bool is_solvable(const ComplexSystem& system) {
  charge(microsecond);
  ComplexSystem factored{system.zeros, {}};
  for (const Polynomial& p : system.nonzeros) {
    if (p.is_zero()) return false;
    for (const Factor& part : factor(p).factors) {
      if (std::ranges::count(factored.nonzeros, part.base) == 0) factored.nonzeros.push_back(part.base);
    }
  }
  std::ranges::sort(factored.zeros, {}, [](const Polynomial& p) {
    return p.is_constant() ? std::pair(Variable(), 0L) : std::pair(p.main_variable(), p.degree(p.main_variable()));
  });
  return is_solvable_by_factors(std::move(factored), 0);
}

}  // namespace thom
