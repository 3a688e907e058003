// The convex hull method (Lassez and Lassez, "Quantifier elimination for conjunctions of linear constraints via a
// convex hull algorithm", 1992). The hull of the points found so far lies inside the projection. A linear program
// either confirms a facet of that hull for the whole polyhedron, or finds a point beyond it. Once all are confirmed,
// the hull is the projection.
//
// It works on the cone over the polyhedron, so directions of recession are rays like any other. Strict inequalities
// hold by a margin, which is one more column that is kept (Halbwachs, Proy and Raymond 1994).
#include <algorithm>

#include "runtime/check.hpp"
#include "runtime/trace.hpp"
#include "tarski/polyhedra/cone.hpp"
#include "tarski/polyhedra/hull.hpp"
#include "tarski/polyhedra/polyhedron.hpp"

namespace thom::polyhedra {
namespace {

// Drops the rows that can be made as large as we like by moving in the fibre, since they do not shape the projection.
// The others have a sum with positive weights that is free of the eliminated columns. That sum is returned: it is
// positive on all rays of the projection but its lines, so it says which of two rays lies further out.
Vector scale_of_projection(std::vector<Vector>& rows, std::size_t kept) {
  const std::size_t width = rows.front().size();
  const auto in_fibre = [&](const Vector& row) { return Vector(row.begin() + static_cast<long>(kept), row.end()); };
  Cone fibre(width - kept);
  for (const Vector& row : rows) fibre.add(in_fibre(row));
  for (;;) {
    Vector sum(width);
    for (const Vector& row : rows) {
      for (std::size_t i = 0; i < row.size(); ++i) sum[i] += row[i];
    }
    const Vector opposite = negated(in_fibre(sum));
    if (const std::optional<Vector> ray = fibre.ray_below(opposite)) {
      for (std::size_t k = 0; k < rows.size(); ++k) {
        if (rows[k].empty() || dot(in_fibre(rows[k]), *ray).is_zero()) continue;
        rows[k].clear();
        fibre.remove(k);
      }
      continue;
    }
    Integer denominator = 1;
    for (const auto& [k, weight] : fibre.weights_of(opposite)) {
      for (std::size_t i = 0; i < width; ++i) {
        sum[i] = sum[i] * weight.denominator() + rows[k][i] * weight.numerator() * denominator;
      }
      denominator *= weight.denominator();
    }
    THOM_CHECK(std::ranges::all_of(in_fibre(sum), &Integer::is_zero));
    std::erase(rows, Vector());
    sum.resize(kept);
    return primitive(std::move(sum));
  }
}

class ConeProjection {
 public:
  ConeProjection(std::vector<Vector> rows, std::size_t kept)
      : width_(rows.front().size()), scale_(scale_of_projection(rows, kept)), cone_(width_), hull_(kept) {
    for (Vector& row : rows) cone_.add(std::move(row));
  }

  Hull run() && {
    const auto extends_span = [&](const Vector& equation) { return extends(equation) || extends(negated(equation)); };
    while (std::ranges::any_of(std::vector(hull_.equations()), extends_span)) {
    }
    for (std::vector<Hull::Facet>& facets = hull_.facets();;) {
      const auto open = std::ranges::find(facets, false, &Hull::Facet::is_confirmed);
      if (open == facets.end()) return std::move(hull_);
      if (!extends(open->form)) open->is_confirmed = true;
    }
  }

 private:
  std::optional<Vector> ray_below(Vector form) {
    const std::size_t kept = form.size();
    form.resize(width_);
    std::optional<Vector> ray = cone_.ray_below(form);
    if (ray) ray->resize(kept);
    return ray;
  }

  // The form, tilted a little towards random facets, so that it is least at one vertex and not on a whole face.
  // It is still negative on the ray, and nowhere on the hull.
  Vector tilted(const Vector& form, const Vector& ray) {
    constexpr long spread = 64, steepness = 256;
    const std::vector<Hull::Facet>& facets = hull_.facets();
    Vector tilt(form.size());
    for (std::size_t i = 0; i < std::min(facets.size(), form.size()); ++i) {
      tilt = combination(1, tilt, 1 + static_cast<long>(dice_() % spread), facets[dice_() % facets.size()].form);
    }
    const Integer ratio = floor_quotient(abs(dot(tilt, ray)), abs(dot(form, ray)));
    return combination((ratio + 1) * steepness, form, 1, tilt);
  }

  // Adds a ray outside the hull, if the form is negative anywhere. The least value of form / scale is reached by
  // Dinkelbach's iteration: each round asks for a ray with a smaller quotient.
  bool extends(const Vector& form) {
    std::optional<Vector> ray = ray_below(form);
    if (!ray) return false;
    const Vector goal = tilted(form, *ray);
    for (Integer size; !(size = dot(scale_, *ray)).is_zero();) {
      std::optional<Vector> further = ray_below(cancelling(goal, dot(goal, *ray), scale_, size));
      if (!further) break;
      ray = std::move(further);
    }
    THOM_CHECK(dot(goal, *ray).sign() == Sign::negative);
    hull_.add(primitive(*ray));
    THOM_TRACE(linear, "convex hull: {} rays, {} facets", hull_.ray_count(), hull_.facets().size());
    return true;
  }

  std::size_t width_;
  Vector scale_;
  Cone cone_;
  Hull hull_;
  std::minstd_rand dice_;
};

Hull hull_by_linear_programs(std::vector<Vector> rows, std::size_t kept) {
  return ConeProjection(std::move(rows), kept).run();
}

// In lexicographic order the hulls on the way tend to stay small, above all for points with zeros and ones (Avis,
// Bremner and Seidel, "How good are convex hull algorithms?", 1997).
Hull hull_of(std::vector<Vector> rays, std::size_t dimension) {
  std::ranges::sort(rays);
  rays.erase(std::unique(rays.begin(), rays.end()), rays.end());
  Hull hull(dimension);
  for (const Vector& ray : rays) {
    hull.add(ray);
    THOM_TRACE(linear, "hull of {} of {} rays: {} facets", hull.ray_count(), rays.size(), hull.facets().size());
  }
  return hull;
}

// By duality, the facets and equations of the cone that the rows span are the rays and lines of the one that they
// bound.
Hull hull_by_enumeration(std::vector<Vector> rows, std::size_t kept) {
  const std::size_t width = rows.front().size();
  Hull dual = hull_of(std::move(rows), width);
  std::vector<Vector> rays = dual.equations();
  for (const Vector& line : dual.equations()) rays.push_back(negated(line));
  for (Hull::Facet& facet : dual.facets()) rays.push_back(std::move(facet.form));
  for (Vector& ray : rays) {
    ray.resize(kept);
    ray = primitive(std::move(ray));
  }
  return hull_of(std::move(rays), kept);
}

// The margin is the last of the kept columns.
Polyhedron project_cone(const Polyhedron& polyhedron, std::size_t kept,
                        Hull (*hull_of_shadow)(std::vector<Vector>, std::size_t)) {
  if (polyhedron.empty()) return polyhedron;
  const bool has_margin = std::ranges::count(polyhedron, Relation::greater, &Constraint::relation) > 0;
  const std::size_t margins = has_margin ? 1 : 0, width = polyhedron.front().form.size() + margins;
  std::vector<Vector> rows{unit_vector(width, 0)};
  if (has_margin) rows.push_back(unit_vector(width, kept));
  for (auto [row, relation] : polyhedron) {
    row.insert(row.begin() + static_cast<long>(kept), margins, relation == Relation::greater ? -1 : 0);
    if (relation == Relation::equal) rows.push_back(negated(row));
    rows.push_back(std::move(row));
  }
  Hull hull = hull_of_shadow(std::move(rows), kept + margins);
  Polyhedron projection;
  for (const Vector& form : hull.equations()) projection.push_back({form, Relation::equal});
  for (const Hull::Facet& facet : hull.facets()) {
    // The only facet that bounds the margin from below says that it is not negative.
    const Sign margin = has_margin ? facet.form.back().sign() : Sign::zero;
    if (margin == Sign::positive) continue;
    projection.push_back({facet.form, margin == Sign::zero ? Relation::greater_equal : Relation::greater});
  }
  for (Constraint& constraint : projection) constraint.form.resize(kept);
  return projection;
}

}  // namespace

Polyhedron project_by_convex_hull(const Polyhedron& polyhedron, std::size_t kept) {
  return project_cone(polyhedron, kept, hull_by_linear_programs);
}

Polyhedron project_by_vertices(const Polyhedron& polyhedron, std::size_t kept) {
  return project_cone(polyhedron, kept, hull_by_enumeration);
}

}  // namespace thom::polyhedra
