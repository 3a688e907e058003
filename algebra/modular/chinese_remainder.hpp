// From images modulo primes back to integers and fractions.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algebra/modular/kernels.hpp"
#include "algebra/rational.hpp"
#include "runtime/effort.hpp"

namespace thom {

class ChineseRemainder {
 public:
  // For about this many integers.
  ChineseRemainder(std::span<const PrimeField> distinct, std::size_t integers);
  ChineseRemainder(const ChineseRemainder&) = delete;
  ChineseRemainder& operator=(const ChineseRemainder&) = delete;
  ~ChineseRemainder();
  static Work work_per_integer(std::size_t primes);

  // The integers that have these images, by field: the least in size, where that is below a quarter of the product
  // of the primes. The images are overwritten, and one more entry is needed as scratch space.
  void combine(std::span<ResidueLanes> images, std::span<Integer> integers);

  // A common denominator, and then the numerators, of the fractions whose images are images[field][0], ... This is a
  // guess, by rational reconstruction (Wang 1981). There is none unless the numbers are so short that chance is
  // unlikely.
  std::optional<std::vector<Integer>> guess_fractions(std::span<const std::vector<Residue>> images);

 private:
  class Tree;

  std::vector<PrimeField> fields_;
  Integer modulus_ = 1;
  std::unique_ptr<Tree> tree_;       // for many primes or few integers; the rest is for the other case
  std::vector<Residue> inverses_;    // of the cofactors: the products of the other primes
  std::vector<std::int32_t> table_;  // the digits of the cofactors and of the modulus
  std::vector<Lanes<std::uint32_t>> digits_;
  std::vector<unsigned long> limbs_;
};

}  // namespace thom
