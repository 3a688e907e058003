#include "projection/cofactors.hpp"

#include <utility>

namespace thom {

// A subresultant is a multiple of the remainder of its degree, and its cofactors are the same multiple of that one's.
Cofactors bezout_cofactors(const Polynomial& s, const Polynomial& p, const Polynomial& q, Variable x) {
  if (s.is_zero()) return {};
  struct Remainder {
    Polynomial value, u;  // value = u * p modulo q
  };
  Remainder previous{p, 1}, current{q, 0};
  if (p.degree(x) < q.degree(x)) std::swap(previous, current);
  while (current.value.degree(x) > s.degree(x)) {
    const Polynomial scale =
        pow(current.value.leading_coefficient(x), previous.value.degree(x) - current.value.degree(x) + 1);
    const Polynomial quotient = pseudo_quotient(previous.value, current.value, x);
    const Remainder next{scale * previous.value - quotient * current.value, scale * previous.u - quotient * current.u};
    const Polynomial content = gcd(content_in(next.value, x), content_in(next.u, x));
    previous = std::exchange(current, {exact_quotient(next.value, content), exact_quotient(next.u, content)});
  }
  const Polynomial u = exact_quotient(current.u * s.leading_coefficient(x), current.value.leading_coefficient(x));
  return {u, exact_quotient(s - u * p, q)};
}

}  // namespace thom
