#include "algebra/groebner/matrix.hpp"

#include <numeric>
#include <tuple>

#include "runtime/check.hpp"
#include "runtime/trace.hpp"

namespace thom::groebner {

// Until the matrix is complete, columns are numbered as they come.
Trace::Index MacaulayMatrix::column_of(Monomial monomial) {
  std::vector<Index>& marks = space_.marks;
  if (monomial >= marks.size()) marks.resize(2 * space_.monomials.size(), Trace::none);
  if (marks[monomial] == Trace::none) {
    marks[monomial] = columns_.size();
    columns_.push_back(monomial);
    reducers_.push_back(Trace::none);
  }
  return marks[monomial];
}

Trace::Index MacaulayMatrix::add_row(Monomial lead, Element element) {
  const std::vector<Monomial>& support = space_.polynomials[element.polynomial].monomials;
  charge(200 + std::ssize(support) * (20 + static_cast<Work>(space_.monomials.unknowns())));
  const Monomial multiplier = space_.monomials.quotient(lead, element.lead);
  std::vector<Index> columns(support.size());
  for (std::size_t i = 0; i < support.size(); ++i)
    columns[i] = column_of(space_.monomials.product(multiplier, support[i]));
  rows_.push_back({element.polynomial, std::move(columns)});
  return rows_.size() - 1;
}

void MacaulayMatrix::add_half_of_pair(Monomial lead, Element element) {
  const Index row = add_row(lead, element), column = rows_[row].columns.front();
  if (reducers_[column] == Trace::none) {
    reducers_[column] = row;
  } else {
    targets_.push_back(row);
  }
}

void MacaulayMatrix::add_input(Element element) { targets_.push_back(add_row(element.lead, element)); }

void MacaulayMatrix::complete(std::span<const Element> basis) {
  const Monomials& monomials = space_.monomials;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    charge(200 + std::ssize(basis));
    if (reducers_[column] != Trace::none) continue;
    const Monomial monomial = columns_[column];
    const auto found = std::ranges::find_if(basis, [&](Element e) { return monomials.divides(e.lead, monomial); });
    if (found == basis.end()) continue;
    const Index row = add_row(monomial, *found);
    reducers_[column] = row;
  }
  std::ranges::sort(columns_, [&](Monomial a, Monomial b) { return monomials.is_greater(a, b); });
  std::vector<Index> sorted_place(columns_.size()), sorted_reducers(columns_.size());
  for (Index column = 0; column < columns_.size(); ++column) {
    const Index old = std::exchange(space_.marks[columns_[column]], Trace::none);
    sorted_place[old] = column;
    sorted_reducers[column] = reducers_[old];
    if (reducers_[old] == Trace::none) free_columns_.push_back(column);
  }
  reducers_ = std::move(sorted_reducers);
  for (Trace::Row& row : std::span(rows_).subspan(first_row_)) {
    for (Index& column : row.columns) column = sorted_place[column];
    THOM_AUDIT(std::ranges::is_sorted(row.columns));
  }
  sums_.resize(columns_.size());
  space_.trace.column_count = std::max(space_.trace.column_count, columns_.size());
  THOM_TRACE(systems, "degree {}: {} rows to reduce, {} columns, {} of them free", monomials.degree(columns_.front()),
             targets_.size(), columns_.size(), free_columns_.size());
}

// Each row takes a lane, so that a reducer is read once for all.
std::vector<MacaulayMatrix::Remainder> MacaulayMatrix::reduce_block(std::span<const Index> block, bool keeps_leads) {
  const Kernels& kernel = kernels();
  const LaneFields field(space_.field);
  std::vector<Remainder> remainders;
  Index first = Trace::none;
  for (std::size_t lane = 0; lane < block.size(); ++lane) {
    const auto& [polynomial, columns] = rows_[block[lane]];
    for (std::size_t i = keeps_leads ? 1 : 0; i < columns.size(); ++i) {
      sums_[columns[i]][lane] = space_.polynomials[polynomial].coefficients[i];
    }
    first = std::min(first, columns.front());
    remainders.push_back({{block[lane], {}, Trace::none}, std::vector<Residue>(free_columns_.size())});
  }
  charge(300 + 15 * (std::ssize(columns_) - first) + std::ssize(block) * (200 + std::ssize(free_columns_)));
  OverflowGuard guard;
  std::size_t place = std::ranges::lower_bound(free_columns_, first) - free_columns_.begin();
  for (Index column = first; column < columns_.size(); ++column) {
    ResidueLanes entry;
    const bool is_used = kernel.take(sums_[column], entry, field);
    if (reducers_[column] == Trace::none) {
      for (std::size_t lane = 0; lane < block.size(); ++lane) remainders[lane].entries[place] = entry[lane];
      ++place;
    } else if (is_used) {
      const auto& [polynomial, columns] = rows_[reducers_[column]];
      charge(50 + 3 * std::ssize(columns));
      guard.before_subtraction(sums_, field);
      kernel.subtract_row(sums_.data(), std::span(columns).subspan(1),
                          space_.polynomials[polynomial].coefficients.data() + 1, entry);
      for (std::size_t lane = 0; lane < block.size(); ++lane) {
        if (entry[lane] != 0) remainders[lane].step.reducers.push_back(reducers_[column]);
      }
    }
  }
  return remainders;
}

// `pivots` has a monic row, or an empty one, for each free column.
void MacaulayMatrix::eliminate(Remainder& row, std::size_t from, const std::vector<Remainder>& pivots) const {
  for (std::size_t place = from; place < pivots.size(); ++place) {
    if (row.entries[place] == 0 || pivots[place].entries.empty()) continue;
    const std::size_t length = pivots.size() - place;
    charge(20 + static_cast<Work>(length) / 2);
    kernels().add_multiple(&row.entries[place], &pivots[place].entries[place], length, -row.entries[place],
                           space_.field);
    row.step.reducers.push_back(pivots[place].step.result);
  }
}

// Gives the row a new polynomial and its step a place in the trace. It has no entries before the leading column.
void MacaulayMatrix::record(Remainder& row, Index lead) {
  std::vector<Index> columns{lead};
  for (std::size_t place = 0; place < row.entries.size(); ++place) {
    if (row.entries[place] != 0 && free_columns_[place] != lead) columns.push_back(free_columns_[place]);
  }
  row.step.result = rows_.size();
  rows_.push_back({static_cast<Index>(space_.trace.polynomial_count++), std::move(columns)});
  space_.polynomials.emplace_back();
  space_.trace.steps.push_back({row.step.source, std::move(row.step.reducers), row.step.result});
}

// Keeps the terms of a recorded row.
MacaulayMatrix::Element MacaulayMatrix::store(const Remainder& row, Index lead) {
  const auto& [polynomial, columns] = rows_[row.step.result];
  auto& [monomials, coefficients] = space_.polynomials[polynomial];
  for (const Index column : columns) monomials.push_back(columns_[column]);
  coefficients.push_back(1);
  for (std::size_t place = 0; place < row.entries.size(); ++place) {
    if (row.entries[place] != 0 && free_columns_[place] != lead) coefficients.push_back(row.entries[place]);
  }
  return {monomials.front(), polynomial};
}

void MacaulayMatrix::forget_unused_rows(std::size_t first_step) {
  std::vector<bool> is_used(rows_.size() - first_row_);
  for (const Trace::Step& step : std::span(space_.trace.steps).subspan(first_step)) {
    is_used[step.source - first_row_] = true;
    if (step.result != Trace::none) is_used[step.result - first_row_] = true;
    for (const Index reducer : step.reducers) is_used[reducer - first_row_] = true;
  }
  for (std::size_t i = 0; i < is_used.size(); ++i) {
    if (!is_used[i]) rows_[first_row_ + i].columns = std::vector<Index>();
  }
}

std::vector<MacaulayMatrix::Element> MacaulayMatrix::new_elements() {
  const std::size_t first_step = space_.trace.steps.size();
  const PrimeField& field = space_.field;
  // The rows that come first are those that a replay will reduce, so the cheap ones do.
  std::ranges::sort(targets_, {},
                    [&](Index row) { return std::tuple(~rows_[row].columns.front(), rows_[row].columns.size(), row); });
  std::vector<Remainder> pivots(free_columns_.size());
  for (std::size_t done = 0; done < targets_.size(); done += lane_count) {
    const std::span block = std::span(targets_).subspan(done, std::min(lane_count, targets_.size() - done));
    for (Remainder& row : reduce_block(block, false)) {
      eliminate(row, 0, pivots);
      const auto lead = std::ranges::find_if(row.entries, [](Residue entry) { return entry != 0; });
      if (lead == row.entries.end()) {
        if (space_.records_zeros) space_.trace.steps.push_back(std::move(row.step));
        continue;
      }
      charge(500 + 10 * std::ssize(row.entries));
      const std::size_t place = lead - row.entries.begin();
      const Residue inverse = field.invert(*lead);
      for (Residue& entry : std::span(row.entries).subspan(place)) entry = field.multiply(entry, inverse);
      record(row, free_columns_[place]);
      pivots[place] = std::move(row);
    }
  }
  std::vector<Element> elements;
  for (std::size_t place = pivots.size(); place-- > 0;) {
    Remainder& row = pivots[place];
    if (row.entries.empty()) continue;
    row.step = {row.step.result, {}, row.step.result};
    eliminate(row, place + 1, pivots);
    if (!row.step.reducers.empty()) record(row, free_columns_[place]);
    elements.push_back(store(row, free_columns_[place]));
  }
  forget_unused_rows(first_step);
  std::ranges::reverse(elements);
  return elements;
}

// The smallest come first, and then replace their reducers, since they lead straight to the free columns.
std::vector<Trace::Index> MacaulayMatrix::normal_forms(std::span<const Monomial> wanted,
                                                       std::span<const Element> basis) {
  if (wanted.empty()) return {};
  for (const Monomial monomial : wanted) column_of(monomial);
  complete(basis);
  std::vector<Index> leads;
  leads.reserve(wanted.size());
  const auto is_before = [&](Monomial a, Monomial b) { return space_.monomials.is_greater(a, b); };
  for (const Monomial monomial : wanted) {
    leads.push_back(std::ranges::lower_bound(columns_, monomial, is_before) - columns_.begin());
    THOM_CHECK(reducers_[leads.back()] != Trace::none);
    targets_.push_back(reducers_[leads.back()]);
  }
  std::ranges::sort(targets_, std::greater(), [&](Index row) { return rows_[row].columns.front(); });
  for (std::size_t done = 0; done < targets_.size(); done += lane_count) {
    const std::span block = std::span(targets_).subspan(done, std::min(lane_count, targets_.size() - done));
    for (Remainder& row : reduce_block(block, true)) {
      const Index lead = rows_[row.step.source].columns.front();
      record(row, lead);
      store(row, lead);
      reducers_[lead] = row.step.result;
    }
  }
  for (Index& lead : leads) lead = rows_[reducers_[lead]].polynomial;
  return leads;
}

}  // namespace thom::groebner
