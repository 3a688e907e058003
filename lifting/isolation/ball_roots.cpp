// Descartes' rule in the Bernstein basis, on coefficients that are only known approximately
// (Eigenwillig et al., "A Descartes algorithm for polynomials with bit-stream coefficients", 2005).
#include "lifting/isolation/ball_roots.hpp"

#include <algorithm>

namespace thom {
namespace {

bool is_signed(const Ball& ball) { return ball.sign().value_or(Sign::zero) != Sign::zero; }

// The most sign variations that the coefficients allow, given signed ends. It has the parity of the true number.
long most_variations(const BallPolynomial& p) {
  long count = 0, unknown = 0;
  Sign last = *p.front().sign();
  for (const Ball& coefficient : p) {
    const std::optional<Sign> sign = coefficient.sign();
    if (!sign) ++unknown;
    if (sign.value_or(Sign::zero) == Sign::zero) continue;
    count += unknown + ((unknown % 2 == 1) == (*sign == last) ? 1 : 0);
    last = *sign;
    unknown = 0;
  }
  return count;
}

bool bisect(BallPolynomial form, const Rational& low, const Rational& high, Precision precision,
            std::vector<Isolation>& found) {
  if (!is_signed(form.front()) || !is_signed(form.back())) return false;
  const long variations = most_variations(form);
  if (variations == 1) found.push_back({low, high});
  if (variations <= 1) return true;
  const Rational middle = (low + high).times_power_of_two(-1);
  return bisect(split_bernstein_form(form, precision), low, middle, precision, found) &&
         bisect(std::move(form), middle, high, precision, found);
}

bool find_positive_roots(const BallPolynomial& p, const Rational& bound, Precision precision,
                         std::vector<Isolation>& found) {
  const long variations = most_variations(p);
  if (variations == 1) found.push_back({0, bound});
  return variations <= 1 || bisect(bernstein_form(p, bound, precision), 0, bound, precision, found);
}

}  // namespace

std::optional<std::vector<Isolation>> isolate_real_roots(const BallPolynomial& p, Precision precision) {
  if (!is_signed(p.front()) || !is_signed(p.back()) || !std::ranges::all_of(p, &Ball::is_finite)) return std::nullopt;
  // A root at a point of bisection would stay undecided, so these points are odd ones and move with the precision.
  const Rational bound = Rational(1031 + 2 * (precision % 509)).times_power_of_two(root_bound_exponent(p) - 10);
  std::vector<Isolation> found;
  if (!find_positive_roots(reflected(p), bound, precision, found)) return std::nullopt;
  std::ranges::reverse(found);
  for (Isolation& root : found) root = {-root.upper, -root.lower};
  if (!find_positive_roots(p, bound, precision, found)) return std::nullopt;
  return found;
}

}  // namespace thom
