#include "algebra/echelon.hpp"

#include "runtime/effort.hpp"

namespace thom {

void add_multiple(SparseRow& row, const Rational& factor, const SparseRow& other) {
  charge(std::ssize(other) * (150 + 4 * factor.bits()));
  for (const auto& [column, value] : other) {
    const auto entry = row.try_emplace(column).first;
    entry->second.add_product(factor, value);
    if (entry->second.is_zero()) row.erase(entry);
  }
}

bool Echelon::add(SparseRow row) {
  while (!row.empty()) {
    const auto [pivot, lead] = *row.begin();
    const auto [place, is_new] = rows_.try_emplace(pivot);
    if (is_new) {
      for (auto& entry : row) entry.second /= lead;
      place->second = std::move(row);
      return true;
    }
    add_multiple(row, -lead, place->second);
  }
  return false;
}

void Echelon::complete(std::vector<Rational>& values) const {
  for (auto row = rows_.rbegin(); row != rows_.rend(); ++row) {
    charge(100 * std::ssize(row->second));
    Rational sum;
    for (const auto& [column, coefficient] : row->second) sum.add_product(coefficient, values[column]);
    values[row->first] -= sum;
  }
}

}  // namespace thom
