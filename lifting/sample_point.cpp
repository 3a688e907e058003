#include "lifting/sample_point.hpp"

#include <algorithm>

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

// A ball that encloses a polynomial does so on the whole box of the coordinates' intervals, which only shrink.
SamplePoint rational_neighbour(const SamplePoint& point, const std::vector<Polynomial>& polynomials) {
  for (const Polynomial& p : polynomials) nonzero_sign_at(specialised(p, tower_of(point)), tower_of(point));
  SamplePoint neighbour;
  for (const auto& [x, value] : point.coordinates()) {
    neighbour.push(x, value.rational() != nullptr ? *value.rational() : simplest_between(value.lower(), value.upper()));
  }
  return neighbour;
}

// In a box where the derivative keeps its sign, and the surface has opposite signs at the bottom and the top, its zeros
// are the graph of a continuous function.
std::optional<SamplePoint> neighbour_on(const Polynomial& surface, const SamplePoint& point,
                                        std::vector<Polynomial> polynomials) {
  const Variable y = surface.main_variable();
  polynomials.push_back(surface.derivative(y));
  rational_neighbour(point, polynomials);
  if (point.find(y)->rational() != nullptr) return std::nullopt;
  const Rational bottom = point.find(y)->lower(), top = point.find(y)->upper();
  const std::vector<Polynomial> faces{surface.specialised(y, bottom), surface.specialised(y, top)};
  const SamplePoint inside = rational_neighbour(point, faces);
  SamplePoint neighbour;
  for (const auto& [x, value] : inside.coordinates()) {
    if (x != y) {
      neighbour.push(x, value);
      continue;
    }
    const std::vector<FibreRoot> roots = roots_over(surface, y, neighbour).value();
    const auto root = std::ranges::find_if(roots, [&](const FibreRoot& own) { return compare(own.value, bottom) > 0; });
    THOM_CHECK(root != roots.end() && compare(root->value, top) < 0);
    neighbour.push(y, root->value);
  }
  return neighbour;
}

}  // namespace thom
