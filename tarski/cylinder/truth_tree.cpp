#include "tarski/cylinder/truth_tree.hpp"

#include "runtime/check.hpp"

namespace thom {

TruthTree::TruthTree(const std::vector<Boundary>& boundaries, const std::vector<TruthTree>& parts) {
  THOM_CHECK(parts.size() == 2 * boundaries.size() + 1);
  Split split{{}, {parts.front()}};
  for (std::size_t i = 0; i < boundaries.size(); ++i) {
    const TruthTree &on = parts[2 * i + 1], &above = parts[2 * i + 2];
    THOM_CHECK(above.is_leaf() || above.variable() > boundaries[i].polynomial.main_variable());
    if (on == above && on == split.parts.back()) continue;
    split.boundaries.push_back(boundaries[i]);
    split.parts.insert(split.parts.end(), {on, above});
  }
  if (split.boundaries.empty()) {
    *this = parts.front();
  } else {
    split_ = std::make_shared<const Split>(std::move(split));
  }
}

void TruthTree::collect_polynomials(std::set<Polynomial>& into) const {
  if (is_leaf()) return;
  for (const Boundary& boundary : boundaries()) into.insert(boundary.polynomial);
  for (const TruthTree& part : parts()) part.collect_polynomials(into);
}

bool operator==(const TruthTree& a, const TruthTree& b) {
  if (a.is_leaf() || b.is_leaf()) return a.is_leaf() && b.is_leaf() && a.truth() == b.truth();
  return a.split_ == b.split_ || (a.boundaries() == b.boundaries() && a.parts() == b.parts());
}

}  // namespace thom
