#include "lifting/sample_point.hpp"

#include "lifting/root.hpp"
#include "runtime/check.hpp"

namespace thom {

SamplePoint::SamplePoint() : memo_(std::make_shared<LiftingMemo>()) {}

void SamplePoint::push(Variable x, Real value) {
  THOM_CHECK(coordinates_.empty() || coordinates_.back().variable < x);
  THOM_CHECK(value.rational() != nullptr || value.root()->variable == x);
  coordinates_.push_back({x, value.rational() != nullptr ? Real(*value.rational()) : std::move(value)});
}

const Real* SamplePoint::find(Variable x) const { return tower_of(*this).find(x); }

SamplePoint SamplePoint::clone() const {
  SamplePoint copy;
  copy.append(*this);
  return copy;
}

std::size_t SamplePoint::append(const SamplePoint& other) {
  const std::size_t shift = coordinates_.empty() ? 0 : index_of(coordinates_.back().variable) + 1;
  const auto shifted = [&](Variable x) { return variable_at(index_of(x) + shift); };
  for (const auto& [x, value] : other.coordinates_) {
    if (value.rational() != nullptr) {
      push(shifted(x), *value.rational());
      continue;
    }
    const Polynomial& defining = value.root()->polynomial;
    auto root = std::make_shared<Root>(shift == 0 ? defining : defining.renamed(shifted), value.lower(), value.upper(),
                                       tower_of(*this));
    root->is_irreducible = value.root()->is_irreducible;
    push(shifted(x), Real(std::move(root)));
  }
  return shift;
}

Sign sign_at(const Polynomial& p, const SamplePoint& point) { return sign_at(p, tower_of(point)); }

}  // namespace thom
