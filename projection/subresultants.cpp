// The subresultant chain after Ducos, "Optimizations of the subresultant algorithm" (2000). All intermediate
// values are about as large as the results, also across the gaps of a defective chain.
#include "projection/subresultants.hpp"

#include <bit>
#include <utility>

namespace thom {
namespace {

using Dense = std::vector<Polynomial>;  // rising coefficients, the last not zero

long degree(const Dense& p) { return std::ssize(p) - 1; }

void trim(Dense& p) {
  while (!p.empty() && p.back().is_zero()) p.pop_back();
}

// The pseudo-remainder of a by -b.
Dense first_subresultant(Dense a, const Dense& b) {
  const Polynomial lead = -b.back();
  while (a.size() >= b.size()) {
    const Polynomial top = std::move(a.back());
    a.pop_back();
    for (Polynomial& c : a) c *= lead;
    if (top.is_zero()) continue;
    const long shift = std::ssize(a) - degree(b);
    for (long i = 0; i < degree(b); ++i) a[shift + i] += top * b[i];
  }
  trim(a);
  return a;
}

// Lazard: S_e = S_(d-1) * (lc(S_(d-1)) / s_d)^(d-e-1), by squaring, where every division is exact.
Dense across_gap(Dense top, const Polynomial& principal, unsigned long gap) {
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
Dense next_subresultant(const Dense& previous, const Dense& top, const Dense& bottom, const Polynomial& principal) {
  const long d = degree(previous), e = degree(top);
  // power is s_e * x^j modulo S_e, for j rising from e; sum gathers s_e * reductum(previous) modulo S_e.
  Dense power(e), sum(e);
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
  Dense next(e);
  for (long i = 0; i < e; ++i) {
    Polynomial reduced = exact_quotient(sum[i], previous[d]);
    if (i > 0) reduced += power[i - 1];
    next[i] = exact_quotient(top[e] * reduced - power[e - 1] * top[i], divisor);
  }
  trim(next);
  return next;
}

// For deg p >= deg q >= 1.
std::vector<Dense> ordered_chain(const Dense& p, const Dense& q) {
  std::vector<Dense> chain(degree(q));
  chain.back() = first_subresultant(p, q);
  Polynomial principal = pow(q.back(), degree(p) - degree(q));
  for (const Dense* previous = &q;;) {
    const long d = degree(*previous);
    const Dense& top = chain[d - 1];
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

std::vector<Dense> chain_of(const Polynomial& p, const Polynomial& q, Variable x) {
  const long m = p.degree(x), n = q.degree(x);
  if (m == 0 || n == 0) return {};
  if (m >= n) return ordered_chain(p.coefficients(x), q.coefficients(x));
  std::vector<Dense> chain = ordered_chain(q.coefficients(x), p.coefficients(x));
  for (long j = 0; j < m; ++j) {
    if ((m - j) % 2 == 0 || (n - j) % 2 == 0) continue;
    for (Polynomial& c : chain[j]) c = -c;
  }
  return chain;
}

Polynomial resultant_of_quadratics(const Dense& a, const Dense& b) {
  const Polynomial outer = a[0] * b[2] - a[2] * b[0];
  return outer * outer - (a[0] * b[1] - a[1] * b[0]) * (a[1] * b[2] - a[2] * b[1]);
}

}  // namespace

Polynomial resultant(const Polynomial& p, const Polynomial& q, Variable x) {
  if (p.is_zero() || q.is_zero()) return {};
  const long m = p.degree(x), n = q.degree(x);
  if (m == 0) return pow(p, n);
  if (n == 0) return pow(q, m);
  if (m == 1) return q.substituted(x, -p.coefficient(x, 0), p.coefficient(x, 1));
  if (n == 1) return m % 2 == 0 ? resultant(q, p, x) : -resultant(q, p, x);
  if (m == 2 && n == 2) return resultant_of_quadratics(p.coefficients(x), q.coefficients(x));
  const Dense last = std::move(chain_of(p, q, x).front());
  return last.empty() ? Polynomial() : last.front();
}

Polynomial discriminant(const Polynomial& p, Variable x) {
  const long n = p.degree(x);
  if (n == 1) return 1;
  if (n == 2) {
    const Dense c = p.coefficients(x);
    return c[1] * c[1] - 4 * c[0] * c[2];
  }
  const Polynomial quotient = exact_quotient(resultant(p, p.derivative(x), x), p.leading_coefficient(x));
  return n % 4 < 2 ? quotient : -quotient;
}

std::vector<Polynomial> subresultants(const Polynomial& p, const Polynomial& q, Variable x) {
  std::vector<Polynomial> result;
  for (const Dense& member : chain_of(p, q, x)) result.push_back(Polynomial::from_coefficients(member, x));
  return result;
}

std::vector<Polynomial> principal_subresultant_coefficients(const Polynomial& p, const Polynomial& q, Variable x) {
  std::vector<Polynomial> result;
  for (const Dense& member : chain_of(p, q, x)) {
    result.push_back(degree(member) == std::ssize(result) ? member.back() : Polynomial());
  }
  return result;
}

}  // namespace thom
