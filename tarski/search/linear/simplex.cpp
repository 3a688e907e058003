#include "tarski/search/linear/simplex.hpp"

#include <algorithm>
#include <utility>

#include "runtime/effort.hpp"

namespace thom::search {
namespace {

using Side = Simplex::Side;

Side opposite(Side side) { return side == Simplex::lower ? Simplex::upper : Simplex::lower; }

// The side to which a column must move, to move the basic column of a row away from the violated side.
Side remedy(const Integer& coefficient, Side violated) {
  return coefficient.sign() == Sign::positive ? opposite(violated) : violated;
}

bool lies_beyond(const Perturbed& value, Side side, const Perturbed& bound) {
  return side == Simplex::lower ? value < bound : value > bound;
}

void add_multiple(Perturbed& target, const Rational& factor, const Perturbed& value) {
  if (!value.standard.is_zero()) target.standard.add_product(factor, value.standard);
  if (!value.infinitesimal.is_zero()) target.infinitesimal.add_product(factor, value.infinitesimal);
}

Work operation_cost(long bits) { return bits < 60 ? 40 : 200 + bits + bits * bits / 1000; }

}  // namespace

Simplex::Column Simplex::add_unknown() {
  columns_.emplace_back();
  return static_cast<Column>(columns_.size() - 1);
}

Simplex::Column Simplex::add_sum(Sum unknowns) {
  const Column column = add_unknown();
  columns_[column].definition = std::move(unknowns);
  columns_[column].is_dormant = true;
  return column;
}

const Integer& Simplex::coefficient_in(const Row& row, Column column) {
  return std::ranges::lower_bound(row.sum, column, {}, &Entry::column)->coefficient;
}

Perturbed Simplex::value(Column column) const {
  const ColumnData& data = columns_[column];
  if (!data.is_dormant) return data.value;
  charge(50 * static_cast<Work>(data.definition.size()));
  Perturbed total;
  for (const Entry& entry : data.definition) add_multiple(total, entry.coefficient, columns_[entry.column].value);
  return total;
}

bool Simplex::violates(Column column, Side side) const {
  const ColumnData& data = columns_[column];
  return data.bounds[side] && lies_beyond(data.value, side, data.bounds[side]->value);
}

bool Simplex::can_move(Column column, Side towards) const {
  const ColumnData& data = columns_[column];
  return !data.bounds[towards] || data.value != data.bounds[towards]->value;
}

void Simplex::drop_use(Column column, RowIndex row) {
  std::vector<RowIndex>& uses = columns_[column].uses;
  *std::find(uses.rbegin(), uses.rend(), row) = uses.back();
  uses.pop_back();
}

// Replaces the source's basic column in the target row. The uses of that column are left to the caller.
void Simplex::substitute(RowIndex target, const Row& source) {
  Row& row = rows_[target];
  const Integer& coefficient = coefficient_in(row, source.basic);
  const Integer common = gcd(coefficient, source.scale);
  const Integer own_factor = exact_quotient(source.scale, common), source_factor = exact_quotient(coefficient, common);
  charge(operation_cost(row.scale.bits() + source.scale.bits() + coefficient.bits()) *
         static_cast<Work>(3 + row.sum.size() + source.sum.size()));
  scratch_.clear();
  auto own = row.sum.begin();
  const auto copy_own_below = [&](Column limit) {
    for (; own != row.sum.end() && own->column < limit; ++own) {
      if (own->column == source.basic) continue;
      if (!own_factor.is_one()) own->coefficient *= own_factor;
      scratch_.push_back(std::move(*own));
    }
  };
  for (const Entry& entry : source.sum) {
    copy_own_below(entry.column);
    Integer total = entry.coefficient * source_factor;
    if (own != row.sum.end() && own->column == entry.column) {
      total += own_factor.is_one() ? own->coefficient : own->coefficient * own_factor;
      ++own;
    } else {
      columns_[entry.column].uses.push_back(target);
    }
    if (total.is_zero()) {
      drop_use(entry.column, target);
    } else {
      scratch_.push_back({entry.column, std::move(total)});
    }
  }
  copy_own_below(~Column{0});
  row.sum.swap(scratch_);
  row.scale *= own_factor;
  Integer content = row.scale;
  for (const Entry& entry : row.sum) {
    if (content.is_one()) return;
    content = gcd(content, entry.coefficient);
  }
  row.scale = exact_quotient(row.scale, content);
  for (Entry& entry : row.sum) entry.coefficient = exact_quotient(entry.coefficient, content);
}

void Simplex::wake(Column column) {
  if (free_rows_.empty()) {
    free_rows_.push_back(static_cast<RowIndex>(rows_.size()));
    rows_.emplace_back();
  }
  const RowIndex index = free_rows_.back();
  free_rows_.pop_back();
  ColumnData& data = columns_[column];
  data.value = value(column);
  data.is_dormant = false;
  data.row = index;
  rows_[index] = {column, 1, data.definition};
  for (const Entry& entry : data.definition) {
    if (!columns_[entry.column].row) columns_[entry.column].uses.push_back(index);
  }
  for (const Entry& entry : data.definition) {
    if (const auto row = columns_[entry.column].row) substitute(index, rows_[*row]);
  }
}

void Simplex::put_idle_rows_to_sleep(Column column) {
  for (std::size_t i = columns_[column].uses.size(); i-- > 0;) {
    const RowIndex index = columns_[column].uses[i];
    ColumnData& basic = columns_[rows_[index].basic];
    if (basic.definition.empty() || basic.bounds[lower] || basic.bounds[upper]) continue;
    charge(30 * static_cast<Work>(rows_[index].sum.size()));
    for (const Entry& entry : rows_[index].sum) drop_use(entry.column, index);
    basic.is_dormant = true;
    basic.row.reset();
    free_rows_.push_back(index);
  }
}

// Gives a column that is not basic a new value, and the basic ones follow.
void Simplex::move(Column column, const Perturbed& value) {
  put_idle_rows_to_sleep(column);
  ColumnData& data = columns_[column];
  const Perturbed step{value.standard - data.value.standard, value.infinitesimal - data.value.infinitesimal};
  charge(6 * operation_cost(step.standard.bits()) * static_cast<Work>(1 + data.uses.size()));
  data.value = value;
  for (const RowIndex index : data.uses) {
    const Row& row = rows_[index];
    add_multiple(columns_[row.basic].value, Rational(coefficient_in(row, column), row.scale), step);
    if (violates(row.basic, lower) || violates(row.basic, upper)) suspects_.insert(row.basic);
  }
}

void Simplex::pivot(RowIndex index, Column entering) {
  Row& row = rows_[index];
  const Column leaving = std::exchange(row.basic, entering);
  const auto position = std::ranges::lower_bound(row.sum, entering, {}, &Entry::column);
  const Integer coefficient = position->coefficient;
  row.sum.erase(position);
  row.sum.insert(std::ranges::lower_bound(row.sum, leaving, {}, &Entry::column), {leaving, -row.scale});
  row.scale = abs(coefficient);
  if (coefficient.sign() == Sign::positive) {
    for (Entry& entry : row.sum) entry.coefficient = -entry.coefficient;
  }
  columns_[leaving].row.reset();
  columns_[leaving].uses = {index};
  columns_[entering].row = index;
  for (const RowIndex other : std::exchange(columns_[entering].uses, {})) {
    if (other != index) substitute(other, row);
  }
  suspects_.insert(entering);
}

std::optional<Clause> Simplex::tighten(Column column, Side side, const Perturbed& value, Literal reason) {
  charge(110 + operation_cost(value.standard.bits()));
  ColumnData& data = columns_[column];
  if (data.bounds[side] && !lies_beyond(data.bounds[side]->value, side, value)) return std::nullopt;
  if (const auto& other = data.bounds[opposite(side)]; other && lies_beyond(other->value, side, value)) {
    return Clause{!reason, !other->reason};
  }
  if (data.is_dormant) wake(column);
  undo_.push_back({column, side, std::exchange(data.bounds[side], Bound{value, reason})});
  if (!violates(column, side)) return std::nullopt;
  if (data.row) {
    suspects_.insert(column);
  } else {
    move(column, value);
  }
  return std::nullopt;
}

void Simplex::retract_bounds(std::size_t count_to_keep) {
  for (; undo_.size() > count_to_keep; undo_.pop_back()) {
    columns_[undo_.back().column].bounds[undo_.back().side] = std::move(undo_.back().previous);
  }
}

// The violated column with the shortest row, which makes for little fill and for short conflicts.
std::optional<Simplex::Column> Simplex::choose_leaving(bool by_blands_rule) {
  charge(60 * static_cast<Work>(suspects_.size()));
  std::erase_if(suspects_, [&](Column column) { return !violates(column, lower) && !violates(column, upper); });
  if (suspects_.empty()) return std::nullopt;
  if (by_blands_rule) return *suspects_.begin();
  return *std::ranges::min_element(suspects_, {}, [&](Column c) { return rows_[*columns_[c].row].sum.size(); });
}

// A column without bounds never has to leave again; otherwise the one in fewest rows.
std::optional<Simplex::Column> Simplex::choose_entering(const Row& row, Side violated, bool by_blands_rule) const {
  charge(30 * static_cast<Work>(row.sum.size()));
  const auto cost = [&](Column column) {
    const ColumnData& data = columns_[column];
    return std::pair(data.bounds[lower] || data.bounds[upper], data.uses.size());
  };
  std::optional<Column> best;
  for (const Entry& entry : row.sum) {
    if (!can_move(entry.column, remedy(entry.coefficient, violated))) continue;
    if (by_blands_rule) return entry.column;
    if (!best || cost(entry.column) < cost(*best)) best = entry.column;
  }
  return best;
}

// The value of a column of the row at which the basic one lies on its bound.
Perturbed Simplex::value_to_reach(const Row& row, Side side, Column column) const {
  const ColumnData& basic = columns_[row.basic];
  charge(10 * operation_cost(row.scale.bits()));
  const Rational slope(row.scale, coefficient_in(row, column));
  Perturbed target = columns_[column].value;
  add_multiple(target, slope, basic.bounds[side]->value);
  add_multiple(target, -slope, basic.value);
  return target;
}

std::optional<Clause> Simplex::check() {
  for (std::size_t pivots = 0;; ++pivots) {
    const bool by_blands_rule = pivots > 50 + rows_.size();  // which cannot cycle
    const auto leaving = choose_leaving(by_blands_rule);
    if (!leaving) return std::nullopt;
    const ColumnData& data = columns_[*leaving];
    const Side violated = violates(*leaving, lower) ? lower : upper;
    const Row& row = rows_[*data.row];
    const auto entering = choose_entering(row, violated, by_blands_rule);
    if (!entering) {
      Clause conflict = {!data.bounds[violated]->reason};
      for (const Entry& entry : row.sum) {
        conflict.push_back(!columns_[entry.column].bounds[remedy(entry.coefficient, violated)]->reason);
      }
      return conflict;
    }
    move(*entering, value_to_reach(row, violated, *entering));
    pivot(*data.row, *entering);
  }
}

// The ratio test. Ties go to the least column, as Bland's rule asks.
std::optional<Simplex::Stop> Simplex::first_stop(Column column, Side towards) const {
  std::optional<Stop> first;
  if (const auto& own = columns_[column].bounds[towards]) first = Stop{column, own->value};
  for (const RowIndex index : columns_[column].uses) {
    const Row& row = rows_[index];
    const Side side = coefficient_in(row, column).sign() == Sign::positive ? towards : opposite(towards);
    if (!columns_[row.basic].bounds[side]) continue;
    Stop stop{row.basic, value_to_reach(row, side, column)};
    const bool is_earlier = !first || lies_beyond(first->value, towards, stop.value);
    if (is_earlier || (stop.value == first->value && stop.blocker < first->blocker)) first = std::move(stop);
  }
  return first;
}

bool Simplex::push(Column unknown, Side towards) {
  for (std::size_t pivots = 0; can_move(unknown, towards); ++pivots) {
    std::optional<Column> entering = unknown;
    Side direction = towards;
    if (const auto index = columns_[unknown].row) {
      entering = choose_entering(rows_[*index], opposite(towards), pivots > 50 + rows_.size());
      if (!entering) break;
      direction = remedy(coefficient_in(rows_[*index], *entering), opposite(towards));
    }
    const std::optional<Stop> stop = first_stop(*entering, direction);
    if (!stop) return false;
    move(*entering, stop->value);
    if (stop->blocker != *entering) pivot(*columns_[stop->blocker].row, *entering);
  }
  return true;
}

Rational Simplex::small_enough_epsilon() const {
  charge(50 * static_cast<Work>(columns_.size()));
  Rational epsilon = 1;
  const auto keep_in_order = [&](const Perturbed& low, const Perturbed& high) {
    if (low.infinitesimal <= high.infinitesimal) return;
    const Rational limit = (high.standard - low.standard) / (low.infinitesimal - high.infinitesimal);
    if (limit < epsilon) epsilon = Rational(1).times_power_of_two(-(1 / limit).ceil().bits());
  };
  for (const ColumnData& data : columns_) {
    if (data.bounds[lower]) keep_in_order(data.bounds[lower]->value, data.value);
    if (data.bounds[upper]) keep_in_order(data.value, data.bounds[upper]->value);
  }
  return epsilon;
}

}  // namespace thom::search
