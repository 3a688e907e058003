#include "tarski/search/nonlinear/valuation.hpp"

#include <algorithm>

#include "runtime/effort.hpp"

namespace thom::search {

const Real* Valuation::previous() const {
  const Slot& slot = slots_[size()];
  if (!slot.value) return nullptr;
  return slot.value->rational() != nullptr || slot.changed > last_change_below(size()) ? &*slot.value : nullptr;
}

void Valuation::push(Real value) {
  charge(150);
  if (value.root() != nullptr && value.rational() != nullptr) value = Real(*value.rational());
  const Real* old = previous();
  const bool is_same = old != nullptr && old->root() == value.root() &&
                       (value.root() != nullptr || *old->rational() == *value.rational());
  Slot& slot = slots_[size()];
  if (!is_same) {
    slot.value = value;
    slot.changed = ++clock_;
  }
  slot.prefix_changed = std::max(slot.changed, last_change_below(size()));
  point_.push(variable_at(size()), std::move(value));
}

void Valuation::truncate(std::size_t size) {
  while (this->size() > size) point_.pop();
}

Valuation::Id Valuation::intern(const Polynomial& p) {
  const auto [entry, is_new] = ids_.try_emplace(p, static_cast<Id>(entries_.size()));
  if (is_new) entries_.push_back({p});
  return entry->second;
}

bool Valuation::is_current(Time time, const Polynomial& p, std::size_t below_level) const {
  return time != never && std::ranges::all_of(p.variables(), [&](Variable x) {
           return index_of(x) >= below_level || slots_[index_of(x)].changed <= time;
         });
}

Sign Valuation::sign(Id id) {
  Entry& entry = entries_[id];
  if (!is_current(entry.sign_found, entry.polynomial, size())) {
    entry.sign = sign_at(entry.polynomial, point_);
    entry.sign_found = clock_;
  }
  return entry.sign;
}

Fibre& Valuation::fibre(std::size_t level) {
  Slot& slot = slots_[level];
  if (slot.fibre_made < last_change_below(level)) {
    slot.fibre.emplace(variable_at(level), point_);
    slot.fibre_made = clock_;
  }
  return *slot.fibre;
}

Line Valuation::line_of(const Polynomial& p) {
  const auto& roots = fibre(index_of(p.main_variable())).roots(p);
  if (!roots) return {{}, {Sign::zero}};
  const std::vector<Polynomial>& coefficients = projector_.coefficients(p);
  Sign at_infinity = Sign::zero;
  for (auto coefficient = coefficients.rbegin(); at_infinity == Sign::zero; ++coefficient) {
    at_infinity = sign(*coefficient);
  }
  Line line{{}, std::vector(2 * roots->size() + 1, Sign::zero)};
  line.signs.back() = at_infinity;
  for (std::size_t i = roots->size(); i-- > 0;) {
    const Sign above = line.signs[2 * i + 2];
    line.signs[2 * i] = (*roots)[i].multiplicity % 2 == 0 ? above : -above;
  }
  for (const FibreRoot& root : *roots) line.roots.push_back(root.value);
  return line;
}

// An irrational root refers to all the coordinates below it, also to those that its polynomial lacks.
const Line& Valuation::line(Id id) {
  Entry& entry = entries_[id];
  const auto is_rational = [](const Real& root) { return root.rational() != nullptr; };
  const bool is_valid =
      entry.line_found >= last_change_below(level(id)) ||
      (is_current(entry.line_found, entry.polynomial, level(id)) && std::ranges::all_of(entry.line.roots, is_rational));
  if (!is_valid) {
    entry.line = line_of(entry.polynomial);
    entry.line_found = clock_;
  }
  return entry.line;
}

}  // namespace thom::search
