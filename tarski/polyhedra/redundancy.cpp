#include <algorithm>

#include "tarski/polyhedra/cone.hpp"
#include "tarski/polyhedra/polyhedron.hpp"

namespace thom::polyhedra {
namespace {

// A polyhedron as a cone with one more column, for a margin by which the strict constraints hold. Its points are the
// rays with a positive margin.
class Region {
 public:
  using Handle = std::vector<Cone::RowIndex>;

  explicit Region(std::size_t width) : width_(width), cone_(width + 1) {
    cone_.add(unit_vector(width + 1, width));
    add({unit_vector(width, 0), Relation::greater});
  }

  Handle add(const Constraint& constraint) {
    Vector row = constraint.form;
    row.emplace_back(constraint.relation == Relation::greater ? -1 : 0);
    if (constraint.relation != Relation::equal) return {cone_.add(std::move(row))};
    return {cone_.add(row), cone_.add(negated(row))};
  }

  void remove(const Handle& handle) {
    for (const Cone::RowIndex row : handle) cone_.remove(row);
  }

  bool is_empty() { return !cone_.ray_below(negated(unit_vector(width_ + 1, width_))); }

  // These two are for a region that is not empty, so that the whole cone is its closure.
  std::optional<Vector> ray_below(Vector form) {
    form.emplace_back(0);
    return cone_.ray_below(form);
  }

  bool implies(const Constraint& constraint) {
    if (ray_below(constraint.form)) return false;
    if (constraint.relation == Relation::equal) return !ray_below(negated(constraint.form));
    if (constraint.relation == Relation::greater_equal) return true;
    const Handle boundary = add({negated(constraint.form), Relation::greater_equal});
    const bool is_missed = is_empty();
    remove(boundary);
    return is_missed;
  }

 private:
  std::size_t width_;
  Cone cone_;
};

// If the sum of some weak inequalities is nowhere positive, then all of them are equations.
void expose_equations(Polyhedron& polyhedron, Region& region) {
  std::vector<Constraint*> suspects;
  for (Constraint& constraint : polyhedron) {
    if (constraint.relation == Relation::greater_equal) suspects.push_back(&constraint);
  }
  while (!suspects.empty()) {
    Vector sum(suspects.front()->form.size());
    for (const Constraint* suspect : suspects) sum = combination(1, sum, -1, suspect->form);
    const std::optional<Vector> ray = region.ray_below(sum);
    if (!ray) break;
    std::erase_if(suspects, [&](const Constraint* suspect) { return !dot(suspect->form, *ray).is_zero(); });
  }
  for (Constraint* constraint : suspects) constraint->relation = Relation::equal;
}

Region region_of(const Polyhedron& polyhedron, std::size_t width) {
  Region region(width);
  for (const Constraint& constraint : polyhedron) region.add(constraint);
  return region;
}

}  // namespace

bool is_empty(const Polyhedron& polyhedron) {
  return !polyhedron.empty() && region_of(polyhedron, polyhedron.front().form.size()).is_empty();
}

// A first pass admits only what those before it do not imply, which keeps the linear programs small.
std::optional<Polyhedron> irredundant(Polyhedron polyhedron, const Polyhedron& given) {
  if (polyhedron.empty()) return polyhedron;
  const std::size_t width = polyhedron.front().form.size();
  Region whole = region_of(given, width), region = whole;
  for (const Constraint& constraint : polyhedron) whole.add(constraint);
  if (whole.is_empty()) return std::nullopt;
  expose_equations(polyhedron, whole);
  std::stable_partition(polyhedron.begin(), polyhedron.end(),
                        [](const Constraint& own) { return own.relation == Relation::equal; });

  std::vector<std::pair<Constraint, Region::Handle>> admitted;
  for (const Constraint& constraint : polyhedron) {
    if (!region.implies(constraint)) admitted.emplace_back(constraint, region.add(constraint));
  }
  Polyhedron needed;
  for (std::size_t i = admitted.size(); i-- > 0;) {
    auto& [constraint, handle] = admitted[i];
    region.remove(handle);
    if (region.implies(constraint)) continue;
    region.add(constraint);
    needed.push_back(std::move(constraint));
  }
  std::ranges::reverse(needed);
  return needed;
}

}  // namespace thom::polyhedra
