// Signs over a tower of roots. Balls decide all but true zeros; those are proved by subresultants, which split a
// defining polynomial where it shares a factor with the one tested (dynamic evaluation: Della Dora, Dicrescenzo and
// Duval 1985).
#include "lifting/tower.hpp"

#include <algorithm>
#include <array>

#include "algebra/fibre_image.hpp"
#include "algebra/text.hpp"
#include "lifting/root.hpp"
#include "projection/subresultants.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

const Real& value_of(Variable x, const Tower& tower) {
  const Real* value = tower.find(x);
  THOM_CHECK(value != nullptr);
  return *value;
}

bool depends_only_on_tower(const Polynomial& p, const Root& root) {
  return std::ranges::all_of(p.variables(), [&](Variable y) { return y == root.variable || root.tower().find(y); });
}

// Where p has only irrational coordinates.
bool is_known_zero(const Polynomial& p, const Tower& tower) {
  const Root& root = *value_of(p.main_variable(), tower).root();
  return p == root.polynomial || std::ranges::count(root.known_zeros, p) > 0;
}

// A remainder has fewer terms but longer numbers, which only exact arithmetic can afford.
bool is_worth_dividing_by(const Polynomial& defining, Purpose purpose) {
  const long degree = defining.degree(defining.main_variable());
  if (purpose == Purpose::balls && defining.coefficient_bits() > tuned_count<"lifting.reducing_bits">()) return false;
  if (degree <= tuned_count<"lifting.reducing_degree">()) return true;
  return purpose == Purpose::exact && defining.variables().size() == 1 &&
         degree <= tuned_count<"lifting.field_degree">();
}

Polynomial without_content(const Polynomial& p, Variable x) {
  if (p.degree(x) > 1 || p.variables().size() == 1) return p.primitive();
  return exact_quotient(p, gcd(p.coefficient(x, 0), p.coefficient(x, 1)));
}

}  // namespace

void LiftingMemo::make_room() {
  const double most_remembered = tuned<"lifting.most_remembered">();
  if (chains_.size() > most_remembered) chains_.clear();
  if (factorisations_.size() > most_remembered) factorisations_.clear();
}

// Up to sign.
Polynomial LiftingMemo::subresultant(const Polynomial& p, const Polynomial& q, Variable x, long j) {
  if (q < p) return subresultant(q, p, x, j);
  make_room();
  std::vector<Polynomial>& chain = chains_[p][q];
  while (std::ssize(chain) <= j) {
    if (const std::optional<Polynomial> next = lone_subresultant(p, q, x, std::ssize(chain))) {
      chain.push_back(*next);
    } else {
      chain = subresultants(p, q, x);
    }
  }
  return chain[j];
}

const Factorisation& LiftingMemo::factorisation(const Polynomial& p) {
  make_room();
  return factorisations_.of(p);
}

void remember_zero(const Polynomial& p, const Real& value) {
  Root* const root = value.root();
  if (root != nullptr && depends_only_on_tower(p, *root)) root->known_zeros.push_back(p);
}

bool is_small(const Polynomial& p) {
  return p.total_degree() <= tuned_count<"lifting.small_degree">() && p.coefficient_bits() <= quick_bits;
}

const Real* Tower::find(Variable x) const {
  const auto found = std::ranges::lower_bound(coordinates, x, {}, &Coordinate::variable);
  return found != coordinates.end() && found->variable == x ? &found->value : nullptr;
}

std::optional<Univariate> rational_image(const Polynomial& p, std::optional<Variable> x, const Tower& tower) {
  const long highest_tabulated_degree = tuned_count<"lifting.tabulated_degree">();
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

Polynomial fully_specialised(const Polynomial& p, const Tower& tower) {
  for (const Variable y : p.variables()) {
    const Real* value = tower.find(y);
    if (value != nullptr && value->root() != nullptr) value->root()->make_irreducible();
  }
  return specialised(p, tower);
}

Polynomial reduced(const Polynomial& p, const Tower& tower, Purpose purpose) {
  Polynomial result = p;
  // From the main variable down, since a remainder can raise the degrees in lower variables only.
  for (Variable y = p.is_constant() ? Variable{} : successor(p.main_variable());;) {
    const auto above = std::ranges::lower_bound(result.variables(), y);
    if (above == result.variables().begin()) break;
    y = *(above - 1);
    const Real* value = tower.find(y);
    if (value == nullptr || value->root() == nullptr) continue;
    if (purpose == Purpose::exact && !is_small(p)) value->root()->make_monic();
    const Polynomial& defining = value->root()->polynomial;
    if (result.degree(y) < defining.degree(y) || !is_worth_dividing_by(defining, purpose)) continue;
    if (defining.leading_coefficient(y).is_constant()) result = pseudo_remainder(result, defining, y).primitive();
  }
  return result;
}

Polynomial truncated(const Polynomial& p, Variable x, const Tower& tower) {
  Polynomial rest = p;
  while (!rest.is_zero() && sign_at(rest.leading_coefficient(x), tower) == Sign::zero) rest = rest.reductum(x);
  return rest;
}

// Since the leading coefficients do not vanish, subresultants commute with putting in the point. The gcd is then the
// first subresultant whose principal coefficient is not zero (Basu, Pollack and Roy, chapter 8).
Polynomial fibre_gcd(const Polynomial& p, const Polynomial& q, Variable x, const Tower& tower) {
  for (long j = 0; j < std::min(p.degree(x), q.degree(x)); ++j) {
    const Polynomial member = tower.memo->subresultant(p, q, x, j);
    if (sign_at(member.coefficient(x, j), tower) != Sign::zero) return j == 0 ? 1 : member;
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
  if (is_known_zero(q, tower)) return Sign::zero;
  if (const auto sign = enclose(q, tower, quick_bits).sign()) return *sign;
  if (q.variables().size() > 1 && !is_small(q)) {
    if (const auto sign = enclose(q, tower, 3 * quick_bits + 2 * q.total_degree()).sign()) return *sign;
  }
  if (!vanishes_at(q, tower)) return nonzero_sign_at(q, tower);
  remember_zero(q, value_of(q.main_variable(), tower));
  THOM_AUDIT(enclose(q, tower, 8 * quick_bits).sign().value_or(Sign::zero) == Sign::zero);
  return Sign::zero;
}

// Let a be the highest coordinate that p mentions, and d its defining polynomial. Over the coordinates below, p(a) = 0
// exactly if a is a root of gcd(p, d). Each sign that this takes is of a polynomial in lower variables, so it ends.
bool vanishes_at(const Polynomial& p, const Tower& tower) {
  const Polynomial own = fully_specialised(p, tower);
  if (own.is_constant()) return own.is_zero();
  if (is_known_zero(own, tower)) return true;
  const Variable x = own.main_variable();
  Root& root = *value_of(x, tower).root();
  const Polynomial defining = specialised(root.polynomial, tower);
  THOM_TRACE(lifting, "exact test of {} at a root of {}", own, defining);
  // Here d is irreducible over the rationals, so it is the minimal polynomial of a.
  if (own.variables().size() == 1 && root.polynomial.variables().size() == 1) {
    return try_divide(own, defining).has_value();
  }
  // Remainders by defining polynomials change the value only by powers of leading coefficients, which are not zero.
  const Polynomial remainder = defining.degree(x) == 1 ? pseudo_remainder(own, defining, x) : own;
  const Polynomial lowered = reduced(remainder, tower);
  if (!lowered.contains(x)) return sign_at(lowered, tower) == Sign::zero;
  const Polynomial q = truncated(lowered, x, tower);
  if (!q.contains(x)) return q.is_zero();

  const Polynomial common = fibre_gcd(q, defining, x, tower);
  if (!common.contains(x)) return false;
  if (common.degree(x) == defining.degree(x)) return true;  // d divides p
  // The signs above may have narrowed the interval to a point.
  if (root.is_exact()) return sign_at(common, tower) == Sign::zero;
  // The gcd divides d, so it is not zero at the ends of the interval, and can have no root inside but the simple root
  // a. Hence it has that root exactly if it changes sign.
  if (nonzero_sign_at(common.specialised(x, root.lower), tower) ==
      nonzero_sign_at(common.specialised(x, root.upper), tower)) {
    return false;
  }
  // It then defines a with a lower degree, unless it mentions coordinates that the root does not carry.
  if (depends_only_on_tower(common, root)) root.redefine(without_content(reduced(common, root.tower()), x));
  return true;
}

}  // namespace thom
