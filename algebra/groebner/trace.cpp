#include "algebra/groebner/trace.hpp"

#include <algorithm>

#include "algebra/flint.hpp"
#include "algebra/polynomial_data.hpp"

namespace thom::groebner {
namespace {

using Index = Trace::Index;

constexpr Work work_per_entry = 4, work_per_column = 12, work_per_step = 500;

// Follows a step, and notes which columns may be other than zero.
void find_vanishing_columns(Trace::Step& step, const std::vector<Trace::Row>& rows, std::vector<char>& is_live) {
  Index first = rows[step.source].columns.front(), last = first;
  const auto touch = [&](const std::vector<Index>& columns) {
    charge(10 + std::ssize(columns));
    for (const Index column : columns) is_live[column] = 1;
    first = std::min(first, columns.front());
    last = std::max(last, columns.back());
  };
  touch(rows[step.source].columns);
  for (const Index reducer : step.reducers) {
    touch(rows[reducer].columns);
    is_live[rows[reducer].columns.front()] = 0;
  }
  if (step.result != Trace::none) {
    for (const Index column : rows[step.result].columns) is_live[column] = 0;
  }
  for (Index column = first; column <= last; ++column) {
    if (std::exchange(is_live[column], 0) != 0) step.vanishing.push_back(column);
  }
}

Work work_of(const Trace::Step& step, const std::vector<Trace::Row>& rows) {
  Work work = work_per_step + work_per_column * std::ssize(step.vanishing);
  if (step.result != Trace::none) work += 2 * work_per_column * std::ssize(rows[step.result].columns);
  for (const Index reducer : step.reducers)
    work += work_per_column + work_per_entry * std::ssize(rows[reducer].columns);
  return work;
}

// A row over the integers. To clear an entry without fractions, the whole row is multiplied first.
class ExactRow {
 public:
  explicit ExactRow(std::size_t columns) : entries_(columns) {}

  void load(const std::vector<Index>& columns, const std::vector<Integer>& coefficients) {
    charge(work_per_step + 20 * std::ssize(columns));
    for (std::size_t i = 0; i < columns.size(); ++i) entries_[columns[i]] = coefficients[i];
    first_ = columns.front();
    last_ = columns.back();
  }

  void reduce(const std::vector<Index>& columns, const std::vector<Integer>& coefficients) {
    const Integer entry = std::exchange(entries_[columns.front()], 0);
    if (entry.is_zero()) return;
    const Integer common = gcd(entry, coefficients.front());
    const Integer scale = exact_quotient(coefficients.front(), common), factor = exact_quotient(entry, common);
    const double product_work = multiplication_work(entry.bits(), coefficients.front().bits());
    charge_estimate(200 + static_cast<double>(columns.size() + 10) * product_work);
    while (first_ < last_ && entries_[first_].is_zero()) ++first_;
    if (!scale.is_one()) {
      long scaled = 0;
      for (Index column = first_; column <= last_; ++column) {
        if (entries_[column].is_zero()) continue;
        entries_[column] *= scale;
        ++scaled;
      }
      charge_estimate(last_ - first_ + static_cast<double>(scaled) * multiplication_work(entry.bits(), scale.bits()));
    }
    for (std::size_t i = 1; i < columns.size(); ++i) {
      fmpz_submul(entries_[columns[i]].raw(), factor.raw(), coefficients[i].raw());
    }
    first_ = std::min(first_, columns.front());
    last_ = std::max(last_, columns.back());
  }

  bool is_zero_in(const std::vector<Index>& columns) const {
    return std::ranges::all_of(columns, [&](Index column) { return entries_[column].is_zero(); });
  }

  // Without their content.
  std::vector<Integer> take(const std::vector<Index>& columns) {
    std::vector<Integer> taken;
    taken.reserve(columns.size());
    for (const Index column : columns) taken.push_back(std::exchange(entries_[column], 0));
    const long bits = taken.front().bits();
    charge_estimate(static_cast<double>(10 + 2 * taken.size()) * multiplication_work(bits, bits));
    Integer content;
    _fmpz_vec_content(content.raw(), taken[0].raw(), std::ssize(taken));
    if (taken.front().sign() == Sign::negative) content = -content;
    if (content.is_zero()) return taken;
    _fmpz_vec_scalar_divexact_fmpz(taken[0].raw(), taken[0].raw(), std::ssize(taken), content.raw());
    return taken;
  }

 private:
  std::vector<Integer> entries_;
  Index first_ = 0, last_ = 0;  // all entries outside are zero
};

}  // namespace

Trace Trace::finished(std::vector<Index> wanted) const {
  Trace result{{}, {}, std::move(wanted), polynomial_count, column_count};
  std::vector<bool> is_needed(polynomial_count);
  for (const Index output : result.outputs) is_needed[output] = true;
  std::vector<Index> copies(rows.size(), none);
  const auto copy = [&](Index& row) {
    if (copies[row] == none) {
      copies[row] = result.rows.size();
      result.rows.push_back(rows[row]);
    }
    row = copies[row];
  };
  std::vector<char> is_live(column_count);
  for (std::size_t i = steps.size(); i-- > 0;) {
    if (steps[i].result != none && !is_needed[rows[steps[i].result].polynomial]) continue;
    Step& step = result.steps.emplace_back(steps[i]);
    const auto use = [&](Index& row) {
      if (!is_needed[rows[row].polynomial]) step.released.push_back(rows[row].polynomial);
      is_needed[rows[row].polynomial] = true;
      copy(row);
    };
    use(step.source);
    for (Index& reducer : step.reducers) use(reducer);
    if (step.result != none) copy(step.result);
    find_vanishing_columns(step, result.rows, is_live);
    result.work += work_of(step, result.rows);
  }
  std::ranges::reverse(result.steps);
  return result;
}

void OverflowGuard::before_subtraction(std::span<SumLanes> sums, const LaneFields& fields) {
  if (++subtractions_ % PrimeField::products_per_word != 0) return;
  for (SumLanes& sum : sums) {
    ResidueLanes residue;
    kernels().take(sum, residue, fields);
    std::ranges::copy(residue, sum.begin());
  }
}

ModularReplay replay(const Trace& trace, const CoefficientLists<Integer>& inputs, std::span<const PrimeField> fields) {
  const Kernels& kernel = kernels();
  const LaneFields by_lane(fields);
  CoefficientLists<ResidueLanes> polynomials(trace.polynomial_count);
  std::array<bool, lane_count> has_failed{};
  const auto make_monic = [&](std::vector<ResidueLanes>& polynomial) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) has_failed[lane] |= polynomial[0][lane] == 0;
    kernel.make_monic(polynomial, by_lane);
  };
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    for (const Integer& coefficient : inputs[i]) {
      charge(60 + coefficient.bits() / 6);
      polynomials[i].push_back(images_of(coefficient, by_lane));
    }
    make_monic(polynomials[i]);
  }
  std::vector<SumLanes> sums(trace.column_count);
  for (const Trace::Step& step : trace.steps) {
    charge(work_of(step, trace.rows));
    ResidueLanes entry;
    entry.fill(-1);
    const Trace::Row& source = trace.rows[step.source];
    kernel.subtract_rows(sums.data(), source.columns, polynomials[source.polynomial].data(), entry);
    OverflowGuard guard;
    for (const Index reducer : step.reducers) {
      const auto& [polynomial, columns] = trace.rows[reducer];
      guard.before_subtraction(sums, by_lane);
      kernel.take(sums[columns.front()], entry, by_lane);
      kernel.subtract_rows(sums.data(), std::span(columns).subspan(1), polynomials[polynomial].data() + 1, entry);
    }
    for (const Index column : step.vanishing) {
      if (!kernel.take(sums[column], entry, by_lane)) continue;
      for (std::size_t lane = 0; lane < lane_count; ++lane) has_failed[lane] |= entry[lane] != 0;
    }
    for (const Index polynomial : step.released) polynomials[polynomial] = std::vector<ResidueLanes>();
    if (step.result == Trace::none) continue;
    const auto& [polynomial, columns] = trace.rows[step.result];
    polynomials[polynomial].resize(columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) kernel.take(sums[columns[i]], polynomials[polynomial][i], by_lane);
    make_monic(polynomials[polynomial]);
  }
  ModularReplay result;
  for (const Index output : trace.outputs) result.outputs.push_back(std::move(polynomials[output]));
  for (std::size_t lane = 0; lane < fields.size(); ++lane) {
    if (!has_failed[lane]) result.lanes.push_back(lane);
  }
  return result;
}

std::optional<CoefficientLists<Integer>> replay_exactly(const Trace& trace, const CoefficientLists<Integer>& inputs) {
  CoefficientLists<Integer> polynomials = inputs;
  polynomials.resize(trace.polynomial_count);
  ExactRow row(trace.column_count);
  for (const Trace::Step& step : trace.steps) {
    row.load(trace.rows[step.source].columns, polynomials[trace.rows[step.source].polynomial]);
    for (const Index reducer : step.reducers) {
      row.reduce(trace.rows[reducer].columns, polynomials[trace.rows[reducer].polynomial]);
    }
    if (!row.is_zero_in(step.vanishing)) return std::nullopt;
    for (const Index polynomial : step.released) polynomials[polynomial] = std::vector<Integer>();
    if (step.result == Trace::none) continue;
    const auto& [polynomial, columns] = trace.rows[step.result];
    polynomials[polynomial] = row.take(columns);
    if (polynomials[polynomial].front().is_zero()) return std::nullopt;
  }
  CoefficientLists<Integer> outputs;
  for (const Index output : trace.outputs) outputs.push_back(std::move(polynomials[output]));
  return outputs;
}

}  // namespace thom::groebner
