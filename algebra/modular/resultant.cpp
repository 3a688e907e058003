#include "algebra/modular/resultant.hpp"

#include <algorithm>
#include <random>

#include "algebra/polynomial_data.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

using Wide = PrimeField::Wide;

// coefficients * numerator / denominator
struct Scaled {
  const Residue* coefficients;
  Residue numerator, denominator;
};

// Replaces a by lc(b)^(m - n + 1) * a modulo b, for degrees m >= n >= 1, and gives that power.
Residue pseudo_reduce(Residue* a, long m, const Residue* b, long n, const PrimeField field) {
  const Residue lead = b[n];
  Residue scale = field.one();
  if ((m - n) % 2 == 0) {
    const Residue top = field.negate(a[m]);
    for (long i = 0; i < m - n; ++i) a[i] = field.multiply(lead, a[i]);
    for (long i = 0; i < n; ++i) a[m - n + i] = field.reduce(Wide{lead} * a[m - n + i] + Wide{top} * b[i]);
    scale = lead;
    --m;
  }
  // Two terms of the quotient at a time.
  for (const Residue square = field.multiply(lead, lead); m > n; m -= 2) {
    const Residue high = field.multiply(lead, field.negate(a[m]));
    const Residue low = field.reduce(Wide{a[m]} * b[n - 1] + Wide{lead} * field.negate(a[m - 1]));
    Residue* const rest = a + (m - n - 1);
    for (Residue* c = a; c < rest; ++c) *c = field.multiply(square, *c);
    Residue below = 0;
    for (long i = 0; i < n; below = b[i++]) {
      rest[i] = field.reduce(Wide{square} * rest[i] + Wide{low} * b[i] + Wide{high} * below);
    }
    scale = field.multiply(scale, square);
  }
  return scale;
}

// S_j by Euclid's algorithm without inversions. It overwrites a and b, whose leading coefficients are not zero.
Scaled subresultant_in_field(Residue* a, long m, Residue* b, long n, long j, const PrimeField field) {
  Scaled result{nullptr, field.one(), field.one()};
  bool negated = false;
  const auto exchange = [&] {
    negated ^= ((m - j) & (n - j) & 1) != 0;
    std::swap(a, b);
    std::swap(m, n);
  };
  if (m < n) exchange();
  // Each scale belongs in the denominator n - j times: once for each degree that the divisor has yet to lose.
  Residue scales = field.one();
  while (n > j) {
    scales = field.multiply(scales, pseudo_reduce(a, m, b, n, field));
    long rest = n - 1;
    while (rest > j && a[rest] == 0) --rest;
    result.numerator = field.multiply(result.numerator, field.power(b[n], m - rest));
    result.denominator = field.multiply(result.denominator, field.power(scales, n - rest));
    exchange();
    n = rest;
  }
  result.coefficients = b;
  result.numerator = field.multiply(result.numerator, field.power(b[j], m - j - 1));
  if (negated) result.numerator = field.negate(result.numerator);
  return result;
}

}  // namespace

// The coefficients of p and q at each point in turn. Stage i holds what is left of the terms once the axes before i
// have values, so that a step along the last axis redoes the last stage alone.
class ModularResultant::Evaluator {
 public:
  Evaluator(std::vector<InputTerm> terms, std::size_t axes, long slot_count)
      : stages_(axes + 1), coefficients_(slot_count) {
    std::ranges::sort(terms, [](const InputTerm& a, const InputTerm& b) {
      if (a.slot != b.slot) return a.slot < b.slot;
      return std::lexicographical_compare(a.exponents.rbegin(), a.exponents.rend(), b.exponents.rbegin(),
                                          b.exponents.rend());
    });
    for (const InputTerm& term : terms) integers_.push_back(term.coefficient);
    for (std::size_t axis = 0; axis < axes; ++axis) terms = prepare(axis, std::move(terms));
    stages_.back().values.resize(terms.size());
    for (const InputTerm& term : terms) slots_.push_back(term.slot);
  }

  void start(const PrimeField& field) {
    for (std::size_t i = 0; i < integers_.size(); ++i) {
      charge(integers_[i]->is_small() ? 5 : 30 + integers_[i]->bits() / 32);
      stages_[0].values[i] = field.from_integer(*integers_[i]);
    }
  }

  // The axes before this one have values already.
  void set(std::size_t axis, Residue value, const PrimeField field) {
    Stage& stage = stages_[axis];
    charge(10 + 2 * std::ssize(stage.values) + 3 * std::ssize(stage.powers));
    stage.powers[0] = field.one();
    stage.powers[1] = value;
    for (std::size_t e = 2; e < stage.powers.size(); ++e) {
      stage.powers[e] = field.multiply(stage.powers[e / 2], stage.powers[e - e / 2]);
    }
    Residue* target = stages_[axis + 1].values.data();
    std::size_t i = 0;
    for (const std::size_t end : stage.group_ends) {
      Residue sum = 0;
      while (i < end) {
        Wide products = 0;
        for (const std::size_t stop = std::min(end, i + PrimeField::products_per_reduction); i < stop; ++i) {
          products += Wide{stage.values[i]} * stage.powers[stage.exponents[i]];
        }
        sum = field.add(sum, field.reduce(products));
      }
      *target++ = sum;
    }
  }

  // By slot, once all axes have values. The caller may overwrite them.
  Residue* coefficients() {
    std::ranges::fill(coefficients_, 0);
    for (std::size_t i = 0; i < slots_.size(); ++i) coefficients_[slots_[i]] = stages_.back().values[i];
    return coefficients_.data();
  }

 private:
  struct Stage {
    std::vector<Residue> values, powers;
    std::vector<std::uint32_t> exponents;
    std::vector<std::size_t> group_ends;  // of the runs of terms that differ in this axis alone
  };

  // Gives the terms of the next stage.
  std::vector<InputTerm> prepare(std::size_t axis, std::vector<InputTerm> terms) {
    Stage& stage = stages_[axis];
    stage.values.resize(terms.size());
    stage.exponents.reserve(terms.size());
    for (InputTerm& term : terms) stage.exponents.push_back(std::exchange(term.exponents[axis], 0));
    stage.powers.resize(std::ranges::max(stage.exponents) + 1);
    for (std::size_t i = 1; i <= terms.size(); ++i) {
      if (i < terms.size() && terms[i].slot == terms[i - 1].slot && terms[i].exponents == terms[i - 1].exponents) {
        continue;
      }
      terms[stage.group_ends.size()] = terms[i - 1];
      stage.group_ends.push_back(i);
    }
    terms.resize(stage.group_ends.size());
    return terms;
  }

  std::vector<const Integer*> integers_;
  std::vector<Stage> stages_;
  std::vector<long> slots_;  // of the last stage's terms
  std::vector<Residue> coefficients_;
};

// The coefficients of each power of x in turn.
// Nothing if a leading coefficient vanishes at one of the points, which are scattered to make that rare.
std::optional<std::vector<Residue>> ModularResultant::image(const Grid& grid, Evaluator& evaluator,
                                                            const PrimeField& field) const {
  const std::size_t axes = parameters_.size();
  std::minstd_rand scatter(field.prime());
  std::vector<Residue> origin(axes), values((index_ + 1) * grid.size()), denominators(grid.size());
  for (std::size_t axis = 0; axis < axes; ++axis) origin[axis] = axis == fixed_axis_ ? field.one() : scatter();
  std::vector<Residue> known_factor(axes + 1, field.one());  // of the axes before each
  evaluator.start(field);
  for (std::size_t point = 0; point < grid.size(); ++point) {
    const auto exponents = grid.exponents(point);
    std::size_t axis = 0;
    while (point > 0 && exponents[axis] == grid.exponents(point - 1)[axis]) ++axis;
    for (; axis < axes; ++axis) {
      const Residue value = field.add(origin[axis], field.from_word(exponents[axis]));
      evaluator.set(axis, value, field);
      known_factor[axis + 1] = field.multiply(known_factor[axis], field.power(value, orders_[axis]));
    }
    charge(work_per_point());
    Residue *const p = evaluator.coefficients(), *const q = p + p_degree_ + 1;
    Residue divisor = known_factor.back();
    if (!q_) {
      for (long i = 1; i <= p_degree_; ++i) q[i - 1] = field.multiply(p[i], field.from_word(i));
      divisor = field.multiply(divisor, p[p_degree_]);
    }
    if (p[p_degree_] == 0 || q[q_degree_] == 0 || divisor == 0) return std::nullopt;
    const Scaled value = subresultant_in_field(p, p_degree_, q, q_degree_, index_, field);
    for (long i = 0; i <= index_; ++i) {
      values[i * grid.size() + point] = field.multiply(value.coefficients[i], value.numerator);
    }
    denominators[point] = field.multiply(value.denominator, divisor);
  }
  field.invert_all(denominators);
  for (long i = 0; i <= index_; ++i) {
    const std::span own = std::span(values).subspan(i * grid.size(), grid.size());
    for (std::size_t point = 0; point < grid.size(); ++point) {
      own[point] = field.multiply(own[point], denominators[point]);
    }
    grid.interpolate(own, origin, field);
  }
  return values;
}

Polynomial ModularResultant::assembled(const Grid& grid, std::span<Integer> coefficients) const {
  PolynomialData result(parameters_);
  result.reserve(std::ssize(coefficients), strides_.empty() ? 0 : total_degree_ * std::ranges::max(strides_));
  std::array<long, most_parameters> exponents{};
  for (std::size_t point = grid.size(); point-- > 0;) {
    if (coefficients[point].is_zero()) continue;
    long missing = total_degree_;
    for (std::size_t axis = 0; axis < parameters_.size(); ++axis) {
      const long exponent = grid.exponents(point)[axis] + orders_[axis];
      missing -= exponent;
      exponents[axis] = exponent * strides_[axis];
    }
    if (fixed_axis_) exponents[*fixed_axis_] = missing * strides_[*fixed_axis_];
    result.append(std::move(coefficients[point]), exponents.data());
  }
  if (parameters_.size() > 1) result.sort();
  return std::move(result).finish();
}

Polynomial ModularResultant::run() const {
  if (vanishes_) return {};
  const Grid grid(bounds_);
  charge(1000 + 100 * std::ssize(terms_));
  Evaluator evaluator(terms_, parameters_.size(), p_degree_ + q_degree_ + 2);
  std::vector<PrimeField> fields;
  std::vector<std::vector<Residue>> images;
  for (std::size_t index = 0; fields.size() < prime_count_; ++index) {
    charge(1500);
    const PrimeField field = PrimeField::number(index);
    if (auto found = image(grid, evaluator, field)) {
      fields.push_back(field);
      images.push_back(std::move(*found));
    }
  }
  std::vector<Integer> integers = chinese_remainders(fields, images);
  std::vector<Polynomial> coefficients;
  for (long i = 0; i <= index_; ++i) {
    coefficients.push_back(assembled(grid, std::span(integers).subspan(i * grid.size(), grid.size())));
  }
  return index_ == 0 ? coefficients[0] : Polynomial::from_coefficients(coefficients, x_);
}

}  // namespace thom
