// Bisection guided by Descartes' rule of signs (Collins and Akritas, 1976).
#include "lifting/integer_roots.hpp"

#include <algorithm>

#include "algebra/effort.hpp"

namespace thom {
namespace {

long sign_variations(const Univariate& p) {
  long count = 0;
  Sign last = Sign::zero;
  for (const Integer& coefficient : p) {
    if (coefficient.is_zero()) continue;
    count += coefficient.sign() == -last ? 1 : 0;
    last = coefficient.sign();
  }
  return count;
}

// A k with all positive roots below 2^k (Kioustelidis).
long positive_bound_exponent(const Univariate& p) {
  const auto degree = static_cast<long>(p.size()) - 1;
  long exponent = 0;
  for (long i = 0; i < degree; ++i) {
    if (p[i].sign() != -p.back().sign()) continue;
    exponent = std::max(exponent, (p[i].bits() - p.back().bits() + degree - i) / (degree - i) + 1);
  }
  return exponent;
}

// The roots of p in (0, 1), which stands for (low, high).
void bisect(Univariate p, const Rational& low, const Rational& high, std::vector<Isolation>& found) {
  charge(600 + 100 * static_cast<Work>(p.size()));
  Univariate test(p.rbegin(), p.rend());
  shift_by_one(test);
  const long variations = sign_variations(test);
  if (variations == 1) found.push_back({low, high});
  if (variations <= 1) return;
  for (std::size_t i = 0; i < p.size(); ++i) p[i] = p[i] << static_cast<long>(p.size() - 1 - i);
  Univariate right = p;
  shift_by_one(right);
  const Rational middle = (low + high).times_power_of_two(-1);
  bisect(std::move(p), low, middle, found);
  if (right.front().is_zero()) {
    found.push_back({middle, middle});
    right.erase(right.begin());
  }
  bisect(std::move(right), middle, high, found);
}

std::vector<Isolation> positive_roots(Univariate p) {
  const long variations = sign_variations(p);
  if (variations == 0) return {};
  const long exponent = positive_bound_exponent(p);
  const Rational bound = Rational(1).times_power_of_two(exponent);
  if (variations == 1) return {{0, bound}};
  for (std::size_t i = 0; i < p.size(); ++i) p[i] = p[i] << static_cast<long>(i) * exponent;
  std::vector<Isolation> found;
  bisect(std::move(p), 0, bound, found);
  return found;
}

}  // namespace

std::vector<Isolation> isolate_real_roots(const Univariate& p) {
  const bool has_zero = p.front().is_zero();
  const Univariate rest(p.begin() + (has_zero ? 1 : 0), p.end());
  Univariate mirror = rest;
  for (std::size_t i = 1; i < mirror.size(); i += 2) mirror[i] = -mirror[i];
  std::vector<Isolation> found = positive_roots(std::move(mirror));
  std::ranges::reverse(found);
  for (Isolation& root : found) root = {-root.upper, -root.lower};
  if (has_zero) found.push_back({0, 0});
  for (Isolation& root : positive_roots(rest)) found.push_back(std::move(root));
  return found;
}

}  // namespace thom
