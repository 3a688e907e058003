// Signs over a tower of roots. Balls settle all but true zeros; those are proved by subresultants, which split a
// defining polynomial where it shares a factor with the one tested (dynamic evaluation).
#include "lifting/tower.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "algebra/fibre_image.hpp"
#include "lifting/root.hpp"
#include "projection/subresultants.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

constexpr std::size_t most_remembered = 20000;
constexpr long highest_reducing_degree = 6;

const Real& value_of(Variable x, const Tower& tower) {
  const Real* value = tower.find(x);
  if (value == nullptr) throw std::logic_error("a variable has no value");
  return *value;
}

bool depends_only_on_tower(const Polynomial& p, const Root& root) {
  return std::ranges::all_of(p.variables(), [&](Variable y) { return y == root.variable || root.tower().find(y); });
}

Polynomial without_content(const Polynomial& p, Variable x) {
  if (p.degree(x) > 1 || p.variables().size() == 1) return p.primitive();
  return exact_quotient(p, gcd(p.coefficient(x, 0), p.coefficient(x, 1)));
}

}  // namespace

void LiftingMemo::make_room() {
  if (chains_.size() > most_remembered) chains_.clear();
  if (factorisations_.size() > most_remembered) factorisations_.clear();
}

const std::vector<Polynomial>& LiftingMemo::chain(const Polynomial& p, const Polynomial& q, Variable x) {
  if (q < p) return chain(q, p, x);
  make_room();
  auto& with_p = chains_[p];
  if (const auto known = with_p.find(q); known != with_p.end()) return known->second;
  return with_p.emplace(q, subresultants(p, q, x)).first->second;
}

const Factorisation& LiftingMemo::factorisation(const Polynomial& p) {
  if (const auto known = factorisations_.find(p); known != factorisations_.end()) return known->second;
  make_room();
  return factorisations_.emplace(p, factor(p)).first->second;
}

const Real* Tower::find(Variable x) const {
  const auto found = std::ranges::lower_bound(coordinates, x, {}, &Coordinate::variable);
  return found != coordinates.end() && found->variable == x ? &found->value : nullptr;
}

std::optional<Univariate> rational_image(const Polynomial& p, std::optional<Variable> x, const Tower& tower) {
  constexpr long highest_tabulated_degree = 200;
  std::array<const Rational*, 16> values{};
  if (p.variables().size() > values.size() || p.total_degree() > highest_tabulated_degree) return std::nullopt;
  std::size_t count = 0;
  for (const Variable y : p.variables()) {
    if (y != x && (values[count++] = value_of(y, tower).rational()) == nullptr) return std::nullopt;
  }
  return fibre_image(p, std::span(values).first(count));
}

Polynomial specialised(const Polynomial& p, const Tower& tower) {
  return p.specialised([&](Variable y) {
    const Real* value = tower.find(y);
    return value == nullptr ? nullptr : value->rational();
  });
}

Polynomial settled(const Polynomial& p, const Tower& tower) {
  for (const Variable y : p.variables()) {
    const Real* value = tower.find(y);
    if (value != nullptr && value->root() != nullptr) value->root()->settle();
  }
  return specialised(p, tower);
}

Polynomial reduced(const Polynomial& p, const Tower& tower) {
  Polynomial result = p;
  for (std::size_t i = tower.coordinates.size(); i-- > 0 && !result.is_constant();) {
    const auto& [y, value] = tower.coordinates[i];
    if (value.root() == nullptr) continue;
    const Polynomial& defining = value.root()->polynomial;
    const long degree = defining.degree(y);
    if (degree > highest_reducing_degree || result.degree(y) < degree) continue;
    if (defining.leading_coefficient(y).is_constant()) result = pseudo_remainder(result, defining, y).primitive();
  }
  return result;
}

Polynomial truncated(const Polynomial& p, Variable x, const Tower& tower) {
  Polynomial rest = p;
  while (!rest.is_zero() && sign_at(rest.leading_coefficient(x), tower) == Sign::zero) rest = rest.reductum(x);
  return rest;
}

Polynomial fibre_gcd(const Polynomial& p, const Polynomial& q, Variable x, const Tower& tower) {
  // A copy, since the signs below may make the memo drop the chain.
  const std::vector<Polynomial> chain = tower.memo->chain(p, q, x);
  for (std::size_t j = 0; j < chain.size(); ++j) {
    if (sign_at(chain[j].coefficient(x, static_cast<long>(j)), tower) != Sign::zero) return j == 0 ? 1 : chain[j];
  }
  return p.degree(x) < q.degree(x) ? p : q;
}

Ball enclose(const Polynomial& p, const Tower& tower, long bits) {
  // Narrowing a coordinate narrows those below it, so all are narrowed before any enclosure is taken.
  std::vector<Ball> rationals;
  rationals.reserve(p.variables().size());
  for (const Variable y : p.variables()) value_of(y, tower).refine(bits);
  std::vector<const Ball*> values;
  for (const Variable y : p.variables()) {
    const Real& value = value_of(y, tower);
    const Rational* rational = value.rational();
    values.push_back(rational != nullptr ? &rationals.emplace_back(*rational, bits + 24)
                                         : &value.root()->enclosure(bits));
  }
  return enclose(p, values, bits + 24);
}

BallPolynomial enclose_coefficients(const Polynomial& p, Variable x, const Tower& tower, long bits) {
  BallPolynomial result;
  result.reserve(p.degree(x) + 1);
  if (p.variables().size() == 1) {
    for (const Integer& coefficient : to_univariate(p)) result.emplace_back(coefficient, bits);
  } else {
    for (const Polynomial& coefficient : p.coefficients(x)) result.push_back(enclose(coefficient, tower, bits));
  }
  return result;
}

Sign nonzero_sign_at(const Polynomial& p, const Tower& tower) {
  if (p.is_constant()) return p.leading_integer().sign();
  for (long bits = quick_bits;; bits *= 2) {
    if (const auto sign = enclose(p, tower, bits).sign()) return *sign;
  }
}

Sign sign_at(const Polynomial& p, const Tower& tower) {
  if (p.is_constant()) return p.leading_integer().sign();
  if (const auto image = rational_image(p, std::nullopt, tower)) {
    return image->empty() ? Sign::zero : image->front().sign();
  }
  const Polynomial q = specialised(p, tower);
  if (q.is_constant()) return q.leading_integer().sign();
  if (q == value_of(q.main_variable(), tower).root()->polynomial) return Sign::zero;
  if (const auto sign = enclose(q, tower, quick_bits).sign()) return *sign;
  if (q.variables().size() > 1 && !is_small(q)) {
    if (const auto sign = enclose(q, tower, 3 * quick_bits + 2 * q.total_degree()).sign()) return *sign;
  }
  return vanishes_at(q, tower) ? Sign::zero : nonzero_sign_at(q, tower);
}

bool vanishes_at(const Polynomial& p, const Tower& tower) {
  const Polynomial own = settled(p, tower);
  if (own.is_constant()) return own.is_zero();
  const Variable x = own.main_variable();
  Root& root = *value_of(x, tower).root();
  const Polynomial defining = specialised(root.polynomial, tower);
  if (own.variables().size() == 1 && root.polynomial.variables().size() == 1) {
    return try_divide(own, defining).has_value();
  }
  const Polynomial remainder = defining.degree(x) == 1 ? pseudo_remainder(own, defining, x) : own;
  const Polynomial lowered = reduced(remainder, tower);
  if (!lowered.contains(x)) return sign_at(lowered, tower) == Sign::zero;
  const Polynomial q = truncated(lowered, x, tower);
  if (!q.contains(x)) return q.is_zero();

  const Polynomial common = fibre_gcd(q, defining, x, tower);
  if (!common.contains(x)) return false;
  if (common.degree(x) == defining.degree(x)) return true;
  if (root.is_exact()) return sign_at(common, tower) == Sign::zero;
  if (nonzero_sign_at(common.specialised(x, root.lower), tower) ==
      nonzero_sign_at(common.specialised(x, root.upper), tower)) {
    return false;
  }
  if (depends_only_on_tower(common, root)) root.redefine(without_content(reduced(common, root.tower()), x));
  return true;
}

}  // namespace thom
