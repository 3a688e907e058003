#include "algebra/modular/prime_field.hpp"

#include "algebra/flint.hpp"
#include "runtime/effort.hpp"

#include <flint/ulong_extras.h>

namespace thom {
namespace {

// FLINT's tree of products of the primes.
class RemainderTree {
 public:
  explicit RemainderTree(const std::vector<ulong>& primes) {
    fmpz_comb_init(comb_, primes.data(), std::ssize(primes));
    fmpz_comb_temp_init(scratch_, comb_);
  }
  RemainderTree(const RemainderTree&) = delete;
  RemainderTree& operator=(const RemainderTree&) = delete;
  ~RemainderTree() {
    fmpz_comb_temp_clear(scratch_);
    fmpz_comb_clear(comb_);
  }

  void combine(const std::vector<ulong>& residues, Integer& result) {
    fmpz_multi_CRT_ui(result.raw(), residues.data(), comb_, scratch_, 1);
  }

 private:
  fmpz_comb_t comb_;
  fmpz_comb_temp_t scratch_;
};

}  // namespace

PrimeField::PrimeField(std::uint64_t prime)
    : prime_(prime), inverse_(prime), one_(-prime % prime), square_(Wide{one_} * one_ % prime) {
  for (int step = 0; step < 5; ++step) inverse_ *= 2 - prime * inverse_;
}

PrimeField PrimeField::number(std::size_t index) {
  thread_local std::vector<PrimeField> known;
  while (known.size() <= index) {
    ulong candidate = known.empty() ? (1UL << 60U) - 1 : known.back().prime() - 2;
    while (n_is_prime(candidate) == 0) candidate -= 2;
    known.push_back(PrimeField(candidate));
  }
  return known[index];
}

Residue PrimeField::from_integer(const Integer& value) const {
  if (!value.is_small()) return from_word(fmpz_fdiv_ui(value.raw(), prime_));
  return value.to_long() < 0 ? negate(from_word(-value.to_long())) : from_word(value.to_long());
}

void PrimeField::invert_all(std::span<Residue> values) const {
  std::vector<Residue> before(values.size());
  Residue product = one_;
  for (std::size_t i = 0; i < values.size(); ++i) {
    before[i] = product;
    product = multiply(product, values[i]);
  }
  product = invert(product);
  for (std::size_t i = values.size(); i-- > 0;) {
    product = multiply(product, std::exchange(values[i], multiply(product, before[i])));
  }
}

std::vector<Integer> chinese_remainders(std::span<const PrimeField> fields,
                                        std::span<const std::vector<Residue>> images) {
  std::vector<Integer> result(images.front().size());
  if (fields.size() == 1) {
    const auto prime = static_cast<long>(fields[0].prime());
    for (std::size_t i = 0; i < result.size(); ++i) {
      const auto value = static_cast<long>(fields[0].to_word(images[0][i]));
      result[i] = value > prime / 2 ? value - prime : value;
    }
    return result;
  }
  std::vector<ulong> primes, residues(fields.size());
  primes.reserve(fields.size());
  for (const PrimeField& field : fields) primes.push_back(field.prime());
  RemainderTree tree(primes);
  for (std::size_t i = 0; i < result.size(); ++i) {
    ulong any = 0;
    for (std::size_t j = 0; j < fields.size(); ++j) any |= residues[j] = fields[j].to_word(images[j][i]);
    if (any == 0) continue;
    charge(60 + std::ssize(fields) * (20 + std::ssize(fields) / 2));
    tree.combine(residues, result[i]);
  }
  return result;
}

}  // namespace thom
