// Nearly all entries fit in a word, so each operation tries machine arithmetic first.
#include "tarski/polyhedra/vectors.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "runtime/effort.hpp"

namespace thom::polyhedra {
namespace {

constexpr Work large_operation = 60;

// sum += a*b, unless that leaves the range in which a word can be negated.
bool add_product(long& sum, const Integer& a, const Integer& b) {
  long product = 0, result = 0;
  if (!a.is_small() || !b.is_small() || __builtin_mul_overflow(a.to_long(), b.to_long(), &product) ||
      __builtin_add_overflow(sum, product, &result) || result == std::numeric_limits<long>::min()) {
    return false;
  }
  sum = result;
  return true;
}

void make_primitive(Vector& v) {
  if (std::ranges::all_of(v, &Integer::is_small)) {
    long divisor = 0;
    for (const Integer& entry : v) {
      if (!entry.is_zero()) divisor = std::gcd(divisor, divisor == 0 ? entry.to_long() : entry.to_long() % divisor);
      if (divisor == 1) return;
    }
    for (Integer& entry : v) entry = entry.is_zero() ? 0 : entry.to_long() / divisor;
    return;
  }
  charge(4 * large_operation * std::ssize(v));
  Integer divisor;
  for (const Integer& entry : v) {
    if ((divisor = gcd(divisor, entry)).is_one()) return;
  }
  for (Integer& entry : v) entry = exact_quotient(entry, divisor);
}

}  // namespace

Vector unit_vector(std::size_t size, std::size_t position) {
  Vector v(size);
  v[position] = 1;
  return v;
}

Vector negated(Vector v) {
  for (Integer& entry : v) entry = entry.is_small() ? Integer(-entry.to_long()) : -entry;
  return v;
}

Vector primitive(Vector v) {
  make_primitive(v);
  return v;
}

Integer dot(const Vector& a, const Vector& b) {
  const std::size_t size = std::min(a.size(), b.size());
  long small = 0;
  std::size_t i = 0;
  while (i < size && add_product(small, a[i], b[i])) ++i;
  Integer sum = small;
  if (i < size) charge(large_operation * static_cast<Work>(size - i));
  for (; i < size; ++i) {
    if (!a[i].is_zero()) sum += a[i] * b[i];
  }
  return sum;
}

Vector combination(const Integer& s, const Vector& a, const Integer& t, const Vector& b) {
  charge(120 + 25 * std::ssize(a));
  Vector sum(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    long small = 0;
    sum[i] = add_product(small, s, a[i]) && add_product(small, t, b[i]) ? Integer(small) : s * a[i] + t * b[i];
  }
  make_primitive(sum);
  return sum;
}

Vector cancelling(const Vector& a, const Integer& value_on_a, const Vector& b, const Integer& value_on_b) {
  return combination(abs(value_on_b), a, value_on_b.sign() == Sign::negative ? value_on_a : -value_on_a, b);
}

std::vector<double> direction_of(const Vector& v) {
  constexpr long most_bits = 400;  // so that squares do not overflow
  long excess = 0;
  for (const Integer& entry : v) excess = entry.is_small() ? excess : std::max(excess, entry.bits() - most_bits);
  std::vector<double> direction(v.size());
  double square = 0;
  for (std::size_t i = 0; i < v.size(); ++i) {
    direction[i] = excess == 0 ? v[i].to_double() : floor_quotient(v[i], Integer(1) << excess).to_double();
    square += direction[i] * direction[i];
  }
  const double scale = square > 0 ? 1 / std::sqrt(square) : 0;
  for (double& entry : direction) entry *= scale;
  return direction;
}

}  // namespace thom::polyhedra
