#include "algebra/groebner/exact_quotient.hpp"

#include <numeric>

#include "algebra/polynomial_data.hpp"
#include "runtime/check.hpp"
#include "runtime/trace.hpp"

#include <flint/fmpz_mat.h>

namespace thom::groebner {
namespace {

std::size_t rank_of(const CoefficientLists<Integer>& rows) {
  const auto size = std::ssize(rows);
  long bits = 0;
  for (const std::vector<Integer>& row : rows) bits = std::max(bits, std::abs(_fmpz_vec_max_bits(row[0].raw(), size)));
  charge_estimate(2000 + static_cast<double>(size * size * size) * multiplication_work(bits, bits));
  fmpz_mat_t matrix;
  fmpz_mat_init(matrix, size, size);
  for (slong i = 0; i < size; ++i) {
    for (slong j = 0; j < size; ++j) fmpz_set(fmpz_mat_entry(matrix, i, j), rows[i][j].raw());
  }
  const slong rank = fmpz_mat_rank(matrix);
  fmpz_mat_clear(matrix);
  return rank;
}

}  // namespace

std::optional<ExactQuotient> ExactQuotient::of(const System& system, F4& basis, std::span<const Monomial> staircase) {
  Quotient quotient = basis.quotient(staircase, 0);
  std::optional<CoefficientLists<Integer>> normal_forms = replay_exactly(quotient.trace, system.coefficients);
  if (!normal_forms) return std::nullopt;
  return ExactQuotient(std::move(quotient), std::move(*normal_forms));
}

// The number of distinct solutions is the rank of Hermite's matrix, whose entries are the traces of the products of two
// monomials of the staircase.
ExactQuotient::ExactQuotient(Quotient quotient, CoefficientLists<Integer> normal_forms)
    : quotient_(std::move(quotient)), rows_(std::move(normal_forms)) {
  const std::size_t dimension = quotient_.dimension;
  // Each monomial but 1 is an unknown times an earlier one.
  std::vector<std::pair<std::size_t, std::size_t>> factors(dimension);
  for (std::size_t unknown = 0; unknown < quotient_.products.size(); ++unknown) {
    for (std::size_t earlier = 0; earlier < dimension; ++earlier) {
      const Quotient::Place product = quotient_.products[unknown][earlier];
      if (product < dimension) factors[product] = {unknown, earlier};
    }
  }
  // The trace of f adds up, over the monomials m, the coefficient of m in m * f. This is Horner's scheme for that sum.
  std::vector<Functional> sums(dimension, {std::vector<Integer>(dimension)});
  for (std::size_t m = dimension; m-- > 0;) {
    sums[m].numerators[m] += sums[m].denominator;
    if (m == 0) break;
    const Functional part = times_unknown(sums[m], factors[m].first);
    Functional& sum = sums[factors[m].second];
    const Integer common = lcm(sum.denominator, part.denominator);
    const Integer own = exact_quotient(common, sum.denominator), other = exact_quotient(common, part.denominator);
    for (std::size_t i = 0; i < dimension; ++i)
      sum.numerators[i] = sum.numerators[i] * own + part.numerators[i] * other;
    sum.denominator = common;
  }
  const Functional traces = sums[0];
  THOM_CHECK(traces.numerators[0] == traces.denominator * static_cast<long>(dimension));
  for (std::size_t m = 1; m < dimension; ++m) sums[m] = times_unknown(sums[factors[m].second], factors[m].first);
  CoefficientLists<Integer> hermite;
  for (Functional& row : sums) hermite.push_back(std::move(row.numerators));
  distinct_solutions_ = rank_of(hermite);
  THOM_TRACE(systems, "{} distinct solutions, {} with multiplicity", distinct_solutions_, dimension);

  // From here on, the ring modulo a prime comes straight from these rows.
  rows_.push_back({traces.denominator});
  rows_.back().insert(rows_.back().end(), traces.numerators.begin(), traces.numerators.end());
  quotient_.trace = {.outputs = std::vector<Trace::Index>(rows_.size()), .polynomial_count = rows_.size()};
  std::iota(quotient_.trace.outputs.begin(), quotient_.trace.outputs.end(), 0);
}

// f -> functional(unknown * f)
ExactQuotient::Functional ExactQuotient::times_unknown(const Functional& functional, std::size_t unknown) const {
  const std::size_t dimension = quotient_.dimension;
  const std::vector<Quotient::Place>& products = quotient_.products[unknown];
  Integer scale = 1;
  for (const Quotient::Place place : products) {
    if (place >= dimension) scale = lcm(scale, rows_[place - dimension].front());
  }
  const long bits = functional.denominator.bits() + 30;
  Functional result{{}, functional.denominator * scale};
  Integer content = result.denominator;
  for (const Quotient::Place place : products) {
    Integer& value = result.numerators.emplace_back();
    if (place < dimension) {
      value = functional.numerators[place] * scale;
    } else {
      const std::vector<Integer>& row = rows_[place - dimension];
      const std::vector<Quotient::Place>& tail = quotient_.tails[place - dimension];
      charge_estimate(static_cast<double>(20 + tail.size()) * multiplication_work(bits, scale.bits()));
      for (std::size_t i = 0; i < tail.size(); ++i) {
        fmpz_submul(value.raw(), row[i + 1].raw(), functional.numerators[tail[i]].raw());
      }
      value *= exact_quotient(scale, row.front());
    }
    content = gcd(content, value);
  }
  for (Integer& value : result.numerators) value = exact_quotient(value, content);
  result.denominator = exact_quotient(result.denominator, content);
  return result;
}

}  // namespace thom::groebner
