#include "tarski/solution/truth_table.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/effort.hpp"

namespace thom {

// In sorted order, the rows that a row extends are on a stack.
std::vector<std::pair<std::size_t, std::size_t>> TruthTable::conflicts() const {
  charge(200 * static_cast<Work>(rows.size()));
  std::vector<std::size_t> sorted(rows.size()), prefixes;
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::stable_sort(sorted, {}, [&](std::size_t i) -> const std::string& { return rows[i].signs; });
  std::vector<std::pair<std::size_t, std::size_t>> found;
  for (const std::size_t i : sorted) {
    while (!prefixes.empty() && !rows[i].signs.starts_with(rows[prefixes.back()].signs)) prefixes.pop_back();
    if (!prefixes.empty() && rows[prefixes.back()].truth != rows[i].truth) found.emplace_back(prefixes.back(), i);
    prefixes.push_back(i);
  }
  return found;
}

void TruthTable::remove_repeats() {
  charge(200 * static_cast<Work>(rows.size()));
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
}

TruthTable TruthTable::without_column(std::size_t column) const {
  TruthTable result = *this;
  result.polynomials.erase(result.polynomials.begin() + static_cast<long>(column));
  for (Row& row : result.rows) {
    if (column < row.signs.size()) row.signs.erase(column, 1);
  }
  result.remove_repeats();
  return result;
}

}  // namespace thom
