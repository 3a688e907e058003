// The subresultant chain after Ducos, "Optimizations of the subresultant algorithm" (2000). All intermediate
// values are about as large as the results, also across the gaps of a defective chain.
#include <bit>
#include <utility>

#include "projection/chain.hpp"

namespace thom {
namespace {

long degree(const Coefficients& p) { return std::ssize(p) - 1; }

// The pseudo-remainder of a by -b.
Coefficients first_subresultant(const Coefficients& a, Coefficients b) {
  for (Polynomial& c : b) c = -c;
  return trimmed(pseudo_remainder(a, b));
}

// Lazard: S_e = S_(d-1) * (lc(S_(d-1)) / s_d)^(d-e-1), by squaring, where every division is exact.
Coefficients across_gap(Coefficients top, const Polynomial& principal, unsigned long gap) {
  if (gap == 0) return top;
  Polynomial scale = top.back();
  for (unsigned long bit = std::bit_floor(gap) / 2; bit > 0; bit /= 2) {
    scale = exact_quotient(scale * scale, principal);
    if ((gap & bit) != 0) scale = exact_quotient(scale * top.back(), principal);
  }
  for (Polynomial& c : top) c = exact_quotient(c * scale, principal);
  return top;
}

// S_(e-1), from a multiple `previous` of S_d, top = S_(d-1), bottom = S_e and principal = s_d.
Coefficients next_subresultant(const Coefficients& previous, const Coefficients& top, const Coefficients& bottom,
                               const Polynomial& principal) {
  const long d = degree(previous), e = degree(top);
  // power is s_e * x^j modulo S_e, for j rising from e; sum gathers s_e * reductum(previous) modulo S_e.
  Coefficients power(e), sum(e);
  for (long i = 0; i < e; ++i) {
    power[i] = -bottom[i];
    sum[i] = previous[i] * bottom[e] + previous[e] * power[i];
  }
  for (long j = e + 1; j < d; ++j) {
    const Polynomial overflow = power[e - 1];
    for (long i = e - 1; i >= 0; --i) {
      power[i] = (i > 0 ? power[i - 1] : Polynomial()) - exact_quotient(overflow * top[i], top[e]);
      sum[i] += previous[j] * power[i];
    }
  }
  const Polynomial divisor = (d - e) % 2 == 1 ? principal : -principal;
  Coefficients next(e);
  for (long i = 0; i < e; ++i) {
    Polynomial reduced = exact_quotient(sum[i], previous[d]);
    if (i > 0) reduced += power[i - 1];
    next[i] = exact_quotient(top[e] * reduced - power[e - 1] * top[i], divisor);
  }
  return trimmed(std::move(next));
}

}  // namespace

Chain chain_by_remainders(const Coefficients& p, const Coefficients& q) {
  Chain chain(degree(q));
  chain.back() = first_subresultant(p, q);
  Polynomial principal = pow(q.back(), degree(p) - degree(q));
  for (const Coefficients* previous = &q;;) {
    const long d = degree(*previous);
    const Coefficients& top = chain[d - 1];
    if (top.empty()) break;
    const long e = degree(top);
    if (e < d - 1) chain[e] = across_gap(top, principal, d - e - 1);
    if (e == 0) break;
    chain[e - 1] = next_subresultant(*previous, top, chain[e], principal);
    previous = &chain[e];
    principal = previous->back();
  }
  return chain;
}

}  // namespace thom
