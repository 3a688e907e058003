#include "algebra/integer.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "algebra/flint.hpp"

namespace thom {
namespace {

template <class Operation, class... Arguments>
Integer computed(Operation operation, Arguments... arguments) {
  Integer result;
  operation(result.raw(), arguments...);
  return result;
}

}  // namespace

void Integer::promote(long value) {
  word_ = 0;
  fmpz_set_si(raw(), value);
}

void Integer::copy_large(const Integer& other) {
  word_ = 0;
  fmpz_set(raw(), other.raw());
}

void Integer::release() { fmpz_clear(raw()); }
Sign Integer::large_sign() const { return sign_of(fmpz_sgn(raw())); }

Integer Integer::parse(std::string_view digits) {
  const std::string_view magnitude = digits.substr(digits.starts_with('-') ? 1 : 0);
  if (magnitude.empty() || !std::ranges::all_of(magnitude, [](char c) { return c >= '0' && c <= '9'; })) {
    throw std::invalid_argument("not an integer: " + std::string(digits));
  }
  return computed(fmpz_set_str, std::string(digits).c_str(), 10);
}

double Integer::to_double() const {
  if (is_small()) return static_cast<double>(word_);
  return bits() < 1023 ? fmpz_get_d(raw()) : to_int(sign()) * __builtin_inf();
}

long Integer::bits() const { return static_cast<long>(fmpz_bits(raw())); }

std::size_t Integer::hash() const {
  if (is_small()) return static_cast<std::size_t>(word_);
  const mpz_srcptr large = COEFF_TO_PTR(word_);
  return large->_mp_d[0] * 31 + large->_mp_d[mpz_size(large) - 1] + static_cast<std::size_t>(large->_mp_size);
}

std::string Integer::to_string() const {
  std::string text(fmpz_sizeinbase(raw(), 10) + 2, '\0');
  fmpz_get_str(text.data(), 10, raw());
  text.resize(std::strlen(text.c_str()));
  return text;
}

Integer& Integer::operator+=(const Integer& other) {
  fmpz_add(raw(), raw(), other.raw());
  return *this;
}

Integer& Integer::operator-=(const Integer& other) {
  fmpz_sub(raw(), raw(), other.raw());
  return *this;
}

Integer& Integer::operator*=(const Integer& other) {
  fmpz_mul(raw(), raw(), other.raw());
  return *this;
}

Integer Integer::operator-() const { return computed(fmpz_neg, raw()); }
Integer Integer::operator<<(long shift) const { return computed(fmpz_mul_2exp, raw(), shift); }
Integer operator+(const Integer& a, const Integer& b) { return computed(fmpz_add, a.raw(), b.raw()); }
Integer operator-(const Integer& a, const Integer& b) { return computed(fmpz_sub, a.raw(), b.raw()); }
Integer operator*(const Integer& a, const Integer& b) { return computed(fmpz_mul, a.raw(), b.raw()); }
bool operator==(const Integer& a, const Integer& b) { return fmpz_equal(a.raw(), b.raw()) != 0; }
std::strong_ordering operator<=>(const Integer& a, const Integer& b) { return fmpz_cmp(a.raw(), b.raw()) <=> 0; }

Integer abs(const Integer& value) { return computed(fmpz_abs, value.raw()); }
Integer gcd(const Integer& a, const Integer& b) { return computed(fmpz_gcd, a.raw(), b.raw()); }
Integer lcm(const Integer& a, const Integer& b) { return computed(fmpz_lcm, a.raw(), b.raw()); }
Integer pow(const Integer& base, unsigned long exponent) { return computed(fmpz_pow_ui, base.raw(), exponent); }
Integer floor_quotient(const Integer& a, const Integer& b) { return computed(fmpz_fdiv_q, a.raw(), b.raw()); }
Integer exact_quotient(const Integer& a, const Integer& b) { return computed(fmpz_divexact, a.raw(), b.raw()); }
Integer floor_sqrt(const Integer& value) { return computed(fmpz_sqrt, value.raw()); }

}  // namespace thom
