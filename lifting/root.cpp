// Narrowing the interval of a root: Newton's method proposes, and signs of balls decide (after Abbott's quadratic
// interval refinement).
#include "lifting/root.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

Rational midpoint(const Rational& a, const Rational& b) { return (a + b).times_power_of_two(-1); }

// Newton's method kept inside a bracket.
double guess_root(const std::vector<double>& p, double low, double high, Sign at_low) {
  double x = (low + high) / 2;
  for (int step = 0; step < 60; ++step) {
    double value = 0, slope = 0;
    for (std::size_t i = p.size(); i-- > 0;) {
      slope = slope * x + value;
      value = value * x + p[i];
    }
    ((value > 0) == (at_low == Sign::positive) ? low : high) = x;
    const double next = x - value / slope;
    if (!std::isfinite(value) || std::abs(next - x) <= 1e-15 * std::abs(x)) break;
    x = low < next && next < high ? next : (low + high) / 2;
  }
  return x;
}

bool brackets_root(const Root& root) {
  const auto sign = [&](const Rational& x) {
    return sign_at(root.polynomial.specialised(root.variable, x), root.tower());
  };
  return sign(root.lower) * sign(root.upper) == Sign::negative;
}

}  // namespace

Root::Root(const Polynomial& defining, Rational low, Rational high, const Tower& tower)
    : variable(defining.main_variable()),
      polynomial(defining),
      memo(tower.memo),
      lower(std::move(low)),
      upper(std::move(high)) {
  charge(900);
  THOM_CHECK(lower < upper);
  std::set<Variable> needed(defining.variables().begin(), defining.variables().end() - 1);
  for (const Variable y : defining.variables()) {
    const Root* root = y == variable ? nullptr : tower.find(y)->root();
    if (root == nullptr) continue;
    for (const Coordinate& coordinate : root->below) needed.insert(coordinate.variable);
  }
  for (const Variable y : needed) below.push_back({y, *tower.find(y)});
  THOM_AUDIT(brackets_root(*this));
}

// Between the ends of the interval, at neither of which p may vanish.
bool Root::changes_sign(const Polynomial& p) const {
  return nonzero_sign_at(p.specialised(variable, lower), tower()) !=
         nonzero_sign_at(p.specialised(variable, upper), tower());
}

void Root::become(const Rational& value) {
  lower = upper = value;
  polynomial = offset(variable, value);
  is_irreducible = true;
  enclosure_.reset();
}

void Root::redefine(const Polynomial& defining) {
  known_zeros.push_back(std::exchange(polynomial, defining));
  is_irreducible = tried_monic_ = false;
  sign_at_lower_ = Sign::zero;
  coefficient_precision_ = 0;
  THOM_AUDIT(is_exact() || brackets_root(*this));
  if (defining.total_degree() == 1 && defining.variables().size() == 1) {
    become({-defining.constant_term(), defining.leading_integer()});
  }
}

void Root::make_irreducible() {
  if (is_irreducible) return;
  std::vector<Factor> factors = memo->factorisation(thom::fully_specialised(polynomial, tower())).factors;
  std::erase_if(factors, [&](const Factor& factor) { return !factor.base.contains(variable); });
  THOM_CHECK(!factors.empty());
  // The root is simple and alone in its interval, so just one factor changes sign.
  const auto has_root = [&](const Factor& factor) { return changes_sign(factor.base); };
  const Polynomial& own = std::find_if(factors.begin(), factors.end() - 1, has_root)->base;
  if (own != polynomial) redefine(own);
  is_irreducible = true;
}

// The leading coefficient is inverted in the number field of the one irrational coordinate that it mentions.
void Root::make_monic() {
  if (tried_monic_ || is_exact() || polynomial.variables().size() == 1) return;
  tried_monic_ = true;
  if (polynomial.degree(variable) > tuned_count<"lifting.monic_degree">()) return;
  for (const auto& [y, value] : below) {
    if (value.root() != nullptr) value.root()->make_irreducible(), value.root()->make_monic();
  }
  const Polynomial lowered = reduced(specialised(polynomial, tower()), tower());
  const Polynomial lead = lowered.leading_coefficient(variable);
  if (lead.variables().size() > 1 || (lowered == polynomial && lead.is_constant())) return;
  Polynomial monic = lowered;
  if (!lead.is_constant()) {
    const Variable y = lead.main_variable();
    const Polynomial& minimal = tower().find(y)->root()->polynomial;
    if (minimal.variables().size() > 1 || lead.degree(y) >= minimal.degree(y)) return;
    if (minimal.degree(y) > tuned_count<"lifting.field_degree">()) return;
    monic = reduced(lowered * to_polynomial(inverse_modulo(to_univariate(lead), to_univariate(minimal)), y), tower());
  }
  const bool was_irreducible = is_irreducible && polynomial.degree(variable) == 1;
  redefine(monic.normalised());
  is_irreducible |= was_irreducible;
  tried_monic_ = true;
}

const BallPolynomial& Root::coefficients(Precision precision) {
  if (precision > coefficient_precision_) {
    const bool are_integers = polynomial.variables().size() == 1;
    const Precision chosen = are_integers ? polynomial.coefficient_bits() + 1 : precision + precision / 4;
    coefficients_ = enclose_coefficients(polynomial, variable, tower(), chosen);
    coefficient_precision_ = are_integers ? 1L << 60 : chosen;
  }
  return coefficients_;
}

Sign Root::sign_at_lower() {
  for (Precision precision = quick_bits + guard_bits_; sign_at_lower_ == Sign::zero; precision *= 2) {
    sign_at_lower_ = evaluate(coefficients(precision), Ball(lower, precision), precision).sign().value_or(Sign::zero);
  }
  return sign_at_lower_;
}

// The width is below 2^-accuracy().
long Root::accuracy() const {
  const Rational width = upper - lower;
  return width.denominator().bits() - width.numerator().bits() - 1;
}

std::optional<Sign> Root::cut_at(const Rational& x, const Ball& value) {
  const std::optional<Sign> sign = value.sign();
  if (sign == Sign::zero) {
    become(x);
  } else if (sign) {
    (*sign == sign_at_lower() ? lower : upper) = x;
    enclosure_.reset();
  }
  return sign;
}

// Tests the points 2^-bits to either side of the guess, and says whether the precision sufficed.
bool Root::cut_around(const Rational& guess, long bits, Precision precision) {
  const Rational radius = Rational(1).times_power_of_two(-bits);
  bool decided = true;
  for (const Rational& x : {guess - radius, guess + radius}) {
    if (x <= lower || x >= upper) continue;
    decided &= cut_at(x, evaluate(coefficients(precision), Ball(x, precision), precision)).has_value();
  }
  return decided;
}

void Root::refine_by_doubles() {
  tried_doubles_ = true;
  const Precision precision = quick_bits + guard_bits_;
  std::vector<double> rough;
  for (const Ball& coefficient : coefficients(precision)) rough.push_back(coefficient.to_double());
  charge(4000 + 50 * static_cast<Work>(rough.size()));
  const double guess = guess_root(rough, lower.to_double(), upper.to_double(), sign_at_lower());
  if (!(std::abs(guess) < 1e12)) return;
  const long bits = std::min<long>(quick_bits + 2, 44 - std::ilogb(std::abs(guess) + 1));
  cut_around(Rational(std::lround(std::ldexp(guess, static_cast<int>(bits + 2)))).times_power_of_two(-bits - 2), bits,
             precision);
}

void Root::refine(long bits) {
  if (known_accuracy_ >= bits || is_exact()) return;
  if (!tried_doubles_ && accuracy() < std::min(bits, quick_bits)) refine_by_doubles();
  while (!is_exact() && (known_accuracy_ = accuracy()) < bits) {
    charge(4000);
    const Rational middle = midpoint(lower, upper);
    const long magnitude = middle.numerator().bits() - middle.denominator().bits();
    const long relative = known_accuracy_ + std::max(magnitude, -known_accuracy_);
    if (relative > 24 && newton_bits_ == 2) newton_bits_ = relative / 2;
    const long aim = std::min(known_accuracy_ + newton_bits_, bits + 2) + 1;
    const Precision precision = relative + (aim - known_accuracy_) + guard_bits_;
    const auto [value, target] = newton_step(coefficients(precision), Ball(middle, precision), precision);
    // The middle may be the root itself, so an undecided sign there alone is no reason for more precision.
    const bool halved = cut_at(middle, value).has_value();
    const Rational guess = target.is_finite() && halved ? target.rounded(aim + 2) : middle;
    if (!cut_around(guess, aim, precision)) {
      guard_bits_ += guard_bits_ / 2 + 8;
    } else if (!is_exact()) {
      newton_bits_ = accuracy() >= aim - 2 ? std::min(2 * newton_bits_, relative + 8) : std::max(newton_bits_ / 2, 3L);
    }
  }
}

const Ball& Root::enclosure(long bits) {
  refine(bits);
  if (is_exact()) return enclosure_.emplace(lower, bits + 30);
  if (!enclosure_) enclosure_.emplace(lower, upper, std::max(lower.bits(), upper.bits()) + 30);
  return *enclosure_;
}

}  // namespace thom
