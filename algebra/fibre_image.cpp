#include "algebra/fibre_image.hpp"

#include "algebra/polynomial_data.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

// Writes numerator^e * denominator^(degree - e) for each e.
void write_homogeneous_powers(const Rational& value, std::span<Integer> powers) {
  powers.front() = 1;
  for (std::size_t e = 1; e < powers.size(); ++e) {
    fmpz_mul(powers[e].raw(), powers[e - 1].raw(), value.numerator().raw());
  }
  Integer scale = 1;
  for (std::size_t e = powers.size() - 1; e-- > 0 && !value.is_integer();) powers[e] *= scale *= value.denominator();
}

}  // namespace

Univariate fibre_image(const Polynomial& p, std::span<const Rational* const> values) {
  const PolynomialData& data = p.data();
  const std::size_t count = values.size();
  std::vector<long> scratch(2 * count + 2);
  long *const exponents = scratch.data(), *const starts = exponents + count + 1;
  long bits = 0;
  for (std::size_t j = 0; j < count; ++j) {
    starts[j + 1] = starts[j] + data.degrees[j] + 1;
    bits += values[j]->bits() * data.degrees[j] / 2;
  }
  charge_estimate(300 + static_cast<double>(data.length() * (count + 1) + 2 * starts[count]) *
                            (6 + multiplication_work(data.coefficient_bits + bits / 2, bits / 2)));
  std::vector<Integer> powers(starts[count]);
  for (std::size_t j = 0; j < count; ++j) {
    write_homogeneous_powers(*values[j], {&powers[starts[j]], &powers[starts[j + 1] - 1] + 1});
  }

  Univariate image(count < data.variables.size() ? data.degrees.back() + 1 : 1);
  Integer product;
  for (long term = 0; term < data.length(); ++term) {
    data.read_exponents(term, exponents);
    const fmpz* partial = data.coefficient(term).raw();
    for (std::size_t j = 0; j < count; ++j) {
      fmpz_mul(product.raw(), partial, powers[starts[j] + exponents[j]].raw());
      partial = product.raw();
    }
    fmpz* const sum = image[exponents[count]].raw();
    fmpz_add(sum, sum, partial);
  }
  while (!image.empty() && image.back().is_zero()) image.pop_back();
  return image;
}

}  // namespace thom
