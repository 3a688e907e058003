#include "algebra/modular/prime_field.hpp"

#include "algebra/flint.hpp"
#include "runtime/check.hpp"

#include <flint/ulong_extras.h>

namespace thom {

PrimeField PrimeField::number(std::size_t index) {
  THOM_CHECK(index < count);
  thread_local std::vector<PrimeField> known;
  while (known.size() <= index) {
    std::int64_t candidate = known.empty() ? (1L << 26) - 1 : known.back().prime() - 2;
    while (n_is_prime(candidate) == 0) candidate -= 2;
    known.push_back(PrimeField(candidate));
  }
  return known[index];
}

Residue PrimeField::from_integer(const Integer& value) const {
  return reduce(value.is_small() ? value.to_long() : static_cast<std::int64_t>(fmpz_fdiv_ui(value.raw(), prime_)));
}

// Euclid's algorithm. Invariant: factor * a = rest, and next_factor * a = next.
Residue PrimeField::invert(Residue a) const {
  auto rest = static_cast<std::int32_t>(prime_);
  std::int32_t next = a < 0 ? a + rest : a, factor = 0, next_factor = 1;
  while (next > 1) {
    const std::int32_t quotient = rest / next;
    rest = std::exchange(next, rest - quotient * next);
    factor = std::exchange(next_factor, factor - quotient * next_factor);
  }
  THOM_CHECK(next == 1);
  return next_factor;
}

std::vector<PrimeField> fields_from(std::size_t first, std::size_t count) {
  std::vector<PrimeField> fields;
  fields.reserve(count);
  for (std::size_t i = 0; i < count; ++i) fields.push_back(PrimeField::number(first + i));
  return fields;
}

}  // namespace thom
