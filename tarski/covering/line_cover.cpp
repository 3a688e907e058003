#include "tarski/covering/line_cover.hpp"

#include <algorithm>

#include "runtime/check.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

long degree_of(const IndexedRoot& root) {
  return root.value.rational() != nullptr ? 0 : root.polynomial.degree(root.polynomial.main_variable());
}

}  // namespace

std::size_t LineCover::slot_of(const IndexedRoot& root) {
  charge(100 + 12 * static_cast<Work>(marks_.size()));
  std::size_t low = 0;
  for (std::size_t high = marks_.size(); low < high;) {
    const std::size_t middle = (low + high) / 2;
    const auto order = compare(root.value, marks_[middle].value);
    if (order == 0) {
      if (degree_of(root) < degree_of(marks_[middle])) marks_[middle] = root;
      return 2 * middle + 1;
    }
    if (order < 0) high = middle;
    if (order > 0) low = middle + 1;
  }
  // The new mark splits the stretch in slot 2 * low into three slots.
  marks_.insert(marks_.begin() + static_cast<long>(low), root);
  is_covered_.insert(is_covered_.begin() + static_cast<long>(2 * low), 2, char{is_covered_[2 * low]});
  for (Extent& extent : extents_) {
    if (extent.first > 2 * low) extent.first += 2;
    if (extent.last >= 2 * low) extent.last += 2;
  }
  return 2 * low + 1;
}

void LineCover::add(const CellInterval& interval, bool is_closed) {
  const std::size_t inset = is_closed || interval.is_section ? 0 : 1;
  const std::size_t first = interval.lower ? slot_of(*interval.lower) + inset : 0;
  const std::size_t last = interval.is_section ? first
                           : interval.upper    ? slot_of(*interval.upper) - inset
                                               : 2 * marks_.size();
  THOM_CHECK(first <= last);
  extents_.push_back({first, last});
  std::fill_n(is_covered_.begin() + static_cast<long>(first), last + 1 - first, 1);
}

// Unbounded stretches come first: their intervals tend to be long and to have simple reasons.
std::optional<std::size_t> LineCover::gap() const {
  std::optional<std::size_t> best;
  const auto rank = [&](std::size_t slot) {
    if (slot % 2 == 1) return 1 + degree_of(marks_[slot / 2]);
    return slot == 0 || slot == 2 * marks_.size() ? -1L : 0L;
  };
  for (std::size_t slot = 0; slot < is_covered_.size(); ++slot) {
    if (is_covered_[slot] == 0 && (!best || rank(slot) < rank(*best))) best = slot;
  }
  return best;
}

Real LineCover::sample(std::size_t slot) const {
  if (slot % 2 == 1) return marks_[slot / 2].value;
  return simple_rational_between(slot > 0 ? &marks_[slot / 2 - 1].value : nullptr,
                                 slot / 2 < marks_.size() ? &marks_[slot / 2].value : nullptr);
}

std::vector<std::size_t> LineCover::chain() const {
  std::vector<std::size_t> by_start(extents_.size());
  for (std::size_t i = 0; i < by_start.size(); ++i) by_start[i] = i;
  std::ranges::stable_sort(by_start, {}, [&](std::size_t i) { return extents_[i].first; });
  std::vector<std::size_t> chosen;
  auto next = by_start.begin();
  for (std::size_t slot = 0; slot < is_covered_.size(); slot = extents_[chosen.back()].last + 1) {
    THOM_CHECK(next != by_start.end() && extents_[*next].first <= slot);  // no gap is left
    std::size_t best = *next;
    for (; next != by_start.end() && extents_[*next].first <= slot; ++next) {
      if (extents_[*next].last > extents_[best].last) best = *next;
    }
    THOM_CHECK(extents_[best].last >= slot);
    chosen.push_back(best);
  }
  return chosen;
}

}  // namespace thom
