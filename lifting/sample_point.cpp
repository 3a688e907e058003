#include "lifting/sample_point.hpp"

#include <stdexcept>

#include "lifting/root.hpp"

namespace thom {

SamplePoint::SamplePoint() : memo_(std::make_shared<LiftingMemo>()) {}

void SamplePoint::push(Variable x, Real value) {
  if (!coordinates_.empty() && coordinates_.back().variable >= x) throw std::logic_error("coordinates must rise");
  if (value.rational() == nullptr && value.root()->variable != x) throw std::logic_error("a root of another variable");
  coordinates_.push_back({x, value.rational() != nullptr ? Real(*value.rational()) : std::move(value)});
}

const Real* SamplePoint::find(Variable x) const { return tower_of(*this).find(x); }

SamplePoint SamplePoint::clone() const {
  SamplePoint copy;
  for (const auto& [x, value] : coordinates_) {
    if (value.rational() != nullptr) {
      copy.push(x, *value.rational());
      continue;
    }
    auto root = std::make_shared<Root>(value.root()->polynomial, value.lower(), value.upper(), tower_of(copy));
    root->settled = value.root()->settled;
    copy.push(x, Real(std::move(root)));
  }
  return copy;
}

Sign sign_at(const Polynomial& p, const SamplePoint& point) { return sign_at(p, tower_of(point)); }

}  // namespace thom
