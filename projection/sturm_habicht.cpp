#include "projection/sturm_habicht.hpp"

#include <stdexcept>

#include "projection/subresultants.hpp"

namespace thom {
namespace {

// The sign of the permutation that reverses this many rows.
Sign reversal_sign(long count) { return count % 4 < 2 ? Sign::positive : Sign::negative; }

Polynomial without_powers_of(Polynomial p, const Polynomial& divisor) {
  if (p.is_zero() || divisor.is_constant()) return p;
  while (const auto quotient = try_divide(p, divisor)) p = *quotient;
  return p;
}

}  // namespace

std::vector<Polynomial> sturm_habicht_sequence(const Polynomial& p, const Polynomial& q, Variable x) {
  const long n = p.degree(x);
  const Polynomial product = p.derivative(x) * q;
  std::vector<Polynomial> sequence = subresultants(p, product, x);
  if (!q.contains(x)) {
    sequence.resize(n);
    sequence.back() = product;
  }
  // Each member holds lc(p)^deg(q) more than if the product were reduced modulo p first; an even power may stay.
  const Polynomial divisor = q.degree(x) % 2 == 1 ? p.leading_coefficient(x) : 1;
  for (long j = 0; j < n; ++j) sequence[j] = to_int(reversal_sign(n - j)) * exact_quotient(sequence[j], divisor);
  sequence.push_back(p);
  return sequence;
}

std::vector<Polynomial> hermite_minors(const Polynomial& p, const Polynomial& q, Variable x) {
  const std::vector<Polynomial> sequence = sturm_habicht_sequence(p, q, x);
  const Polynomial lead = p.leading_coefficient(x), square = lead * lead;
  std::vector<Polynomial> minors;
  for (long j = p.degree(x) - 1; j >= 0; --j) {
    minors.push_back(without_powers_of(sequence[j].coefficient(x, j) * lead, square).primitive());
  }
  return minors;
}

bool Inertia::add_minor(Sign sign) {
  ++size;
  if (sign == Sign::zero) return true;
  const long step = size - rank;
  const Sign change = reversal_sign(step) * last * sign;
  rank = size;
  last = sign;
  if (step % 2 == 0) return change == Sign::positive;
  signature += to_int(change);
  return true;
}

long tarski_query(const Polynomial& p, const Polynomial& q, Variable x, const SignOracle& sign_of_parameters) {
  if (!p.contains(x)) return 0;
  Inertia inertia;
  for (const Polynomial& minor : hermite_minors(p, q, x)) {
    if (!inertia.add_minor(sign_of_parameters(minor))) throw std::logic_error("impossible signs of subresultants");
  }
  return inertia.signature;
}

Polynomial on_positive_axis(const Polynomial& p, Variable x, const OpenInterval& interval) {
  const auto& [lower, upper] = interval;
  const Polynomial t(x);
  if (lower && upper) {
    return p.substituted(x, lower->numerator + upper->numerator * t, lower->denominator + upper->denominator * t);
  }
  if (lower) return p.substituted(x, lower->numerator + t, lower->denominator);
  return upper ? p.substituted(x, upper->numerator - t, upper->denominator) : p;
}

long tarski_query(const Polynomial& p, const Polynomial& q, Variable x, const OpenInterval& interval) {
  const SignOracle sign_of_number = [](const Polynomial& c) { return c.constant_term().sign(); };
  if (interval.is_whole_line()) return tarski_query(p, q, x, sign_of_number);
  const Polynomial t(x), moved_q = on_positive_axis(q, x, interval);
  const Polynomial moved_p = without_powers_of(on_positive_axis(p, x, interval), t);
  return (tarski_query(moved_p, moved_q, x, sign_of_number) + tarski_query(moved_p, moved_q * t, x, sign_of_number)) /
         2;
}

}  // namespace thom
