#include "algebra/modular/chinese_remainder.hpp"

#include <algorithm>
#include <cmath>

#include "algebra/flint.hpp"
#include "algebra/polynomial_data.hpp"

namespace thom {
namespace {

constexpr std::size_t most_primes_without_tree = 1500, primes_per_integer_without_tree = 50;
constexpr long spare_bits = 20;  // a guess is wrong about once in 2^spare_bits times

// The fraction whose image is `value`, if one is clearly shorter than the modulus. Numerators of values that share a
// denominator tend to be the longer part, so a second try allows for that.
std::optional<Rational> guess_fraction(const Integer& value, const Integer& modulus) {
  const long bits = modulus.bits() - spare_bits;
  Integer positive = value.sign() == Sign::negative ? value + modulus : value;
  for (const long denominator_bits : {bits / 2, bits / 8}) {
    if (denominator_bits < 1) break;
    charge_estimate(500 + 20 * multiplication_work(bits, bits));
    const Integer top = Integer(1) << (bits - denominator_bits), bottom = Integer(1) << denominator_bits;
    Rational guess;
    if (fmpq_reconstruct_fmpz_2(raw(guess), positive.raw(), modulus.raw(), top.raw(), bottom.raw()) != 0) return guess;
  }
  return std::nullopt;
}

}  // namespace

// FLINT's tree of products of the primes.
class ChineseRemainder::Tree {
 public:
  explicit Tree(std::span<const PrimeField> fields) : images_(fields.size()) {
    for (const PrimeField& field : fields) primes_.push_back(field.prime());
    fmpz_comb_init(comb_, primes_.data(), std::ssize(primes_));
    fmpz_comb_temp_init(scratch_, comb_);
  }
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
  ~Tree() {
    fmpz_comb_temp_clear(scratch_);
    fmpz_comb_clear(comb_);
  }

  Integer combine(std::span<const ResidueLanes> images, std::size_t lane) {
    for (std::size_t i = 0; i < images_.size(); ++i) {
      images_[i] = images[i][lane] + (images[i][lane] < 0 ? primes_[i] : 0);
    }
    Integer result;
    fmpz_multi_CRT_ui(result.raw(), images_.data(), comb_, scratch_, 1);
    return result;
  }

 private:
  std::vector<ulong> primes_, images_;
  fmpz_comb_t comb_;
  fmpz_comb_temp_t scratch_;
};

ChineseRemainder::ChineseRemainder(std::span<const PrimeField> distinct, std::size_t integers)
    : fields_(distinct.begin(), distinct.end()) {
  const std::size_t count = fields_.size();
  charge(500 + static_cast<Work>(count * (300 + 6 * std::min(count, most_primes_without_tree))));
  for (const PrimeField& field : fields_) modulus_ *= field.prime();
  if (count > std::min(most_primes_without_tree, primes_per_integer_without_tree * integers)) {
    tree_ = std::make_unique<Tree>(fields_);
    return;
  }
  limbs_.resize((modulus_.bits() + 2) / 64 + 1);
  digits_.resize(2 * limbs_.size());
  table_.resize(digits_.size() * (count + 1));
  std::vector<ulong> modulus(limbs_.size());
  const auto size = std::ssize(modulus);
  fmpz_get_ui_array(modulus.data(), size, modulus_.raw());
  for (std::size_t i = 0; i <= count; ++i) {
    mpn_divexact_1(limbs_.data(), modulus.data(), size, i < count ? fields_[i].prime() : 1);
    if (i < count) {
      inverses_.push_back(fields_[i].invert(static_cast<Residue>(mpn_mod_1(limbs_.data(), size, fields_[i].prime()))));
    }
    std::int64_t rest = 0;
    for (std::size_t place = 0; place < digits_.size(); ++place) {
      rest += static_cast<std::uint32_t>(limbs_[place / 2] >> place % 2 * 32);
      rest = (rest - (table_[place * (count + 1) + i] = static_cast<std::int32_t>(rest))) >> 32;
    }
  }
}

ChineseRemainder::~ChineseRemainder() = default;

Work ChineseRemainder::work_per_integer(std::size_t primes) {
  const auto count = static_cast<Work>(primes);
  return 60 + count * (primes > most_primes_without_tree ? 500 : 3 + count / 6);
}

// The sum of weight * modulus / prime has the right images. The sum of weight / prime, which is nearly an integer,
// tells how often it contains the modulus.
void ChineseRemainder::combine(std::span<ResidueLanes> images, std::span<Integer> integers) {
  charge(std::ssize(integers) * work_per_integer(fields_.size()));
  if (tree_) {
    for (std::size_t lane = 0; lane < integers.size(); ++lane) integers[lane] = tree_->combine(images, lane);
    return;
  }
  kernels().combine(fields_, inverses_.data(), images.data(), table_.data(), digits_);
  for (std::size_t lane = 0; lane < integers.size(); ++lane) {
    // The size of a negative number in two's complement is its complement plus one.
    const ulong sign = -ulong{digits_.back()[lane] >> 31U};
    ulong carry = sign & 1U;
    std::size_t size = 1;
    for (std::size_t i = 0; i < limbs_.size(); ++i) {
      limbs_[i] = ((digits_[2 * i][lane] | ulong{digits_[2 * i + 1][lane]} << 32U) ^ sign) + carry;
      if (limbs_[i] == 0) continue;
      carry = 0;
      size = i + 1;
    }
    if (size == 1 && limbs_[0] >> 62U == 0) {
      integers[lane] = static_cast<long>((limbs_[0] ^ sign) - sign);
      continue;
    }
    fmpz_set_ui_array(integers[lane].raw(), limbs_.data(), static_cast<slong>(size));
    if (sign != 0) fmpz_neg(integers[lane].raw(), integers[lane].raw());
  }
}

// The denominator found so far is multiplied in first, after which most values are short integers.
std::optional<std::vector<Integer>> ChineseRemainder::guess_fractions(std::span<const std::vector<Residue>> images) {
  std::vector<Integer> result{1};
  std::vector<Residue> denominator(fields_.size(), 1);
  std::vector<ResidueLanes> scaled(fields_.size() + 1);
  std::array<Integer, lane_count> values;
  while (result.size() <= images.front().size()) {
    const std::size_t first = result.size() - 1, count = std::min(lane_count, images.front().size() - first);
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      for (std::size_t k = 0; k < count; ++k) scaled[i][k] = fields_[i].multiply(images[i][first + k], denominator[i]);
    }
    combine(scaled, std::span(values).first(count));
    for (Integer& value : std::span(values).first(count)) {
      if (value.bits() + spare_bits <= modulus_.bits()) {
        result.push_back(std::move(value));
        continue;
      }
      const std::optional<Rational> fraction = guess_fraction(value, modulus_);
      if (!fraction || result[0].bits() + fraction->denominator().bits() > modulus_.bits()) return std::nullopt;
      charge_estimate(static_cast<double>(first) *
                      multiplication_work(modulus_.bits(), fraction->denominator().bits()));
      for (Integer& earlier : result) earlier *= fraction->denominator();
      for (std::size_t i = 0; i < fields_.size(); ++i) denominator[i] = fields_[i].from_integer(result[0]);
      result.push_back(fraction->numerator());
      break;
    }
  }
  return result;
}

}  // namespace thom
