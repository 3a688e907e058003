// Convex polyhedra that need be neither closed nor bounded nor of full dimension, and the ways to project them.
#pragma once

#include <optional>
#include <span>

#include "tarski/polyhedra/vectors.hpp"

namespace thom::polyhedra {

// `form[0] + form[1]*z1 + ... relation 0`, where the relation is =, > or >=.
struct Constraint {
  Vector form;
  Relation relation;
};

// All forms have the same length.
using Polyhedron = std::vector<Constraint>;

// redundancy.cpp

bool is_empty(const Polyhedron& polyhedron);
// The same set within `given`, without the constraints that the others imply, and with its implicit equations written
// as equations. Of equivalent constraints the earlier one stays. Nothing if the set is empty.
std::optional<Polyhedron> irredundant(Polyhedron polyhedron, const Polyhedron& given = {});

// The projections keep the first `kept` columns, that of the constant included. No equation has any of the others.

// fourier_motzkin.cpp

// Substitutes for the columns from `kept` on that an equation has.
void solve_equations(Polyhedron& polyhedron, std::size_t kept);
// Needs no linear programming, but leaves redundant constraints. Nothing if they become too many.
std::optional<Polyhedron> project_by_chernikov(const Polyhedron& polyhedron, std::size_t kept);
// Pays for the facets in each dimension on the way down. The polyhedron is not empty.
Polyhedron project_step_by_step(const Polyhedron& given, std::size_t kept);

// convex_hull_method.cpp; the polyhedron is not empty

// Pays for the facets and the vertices of the result.
Polyhedron project_by_convex_hull(const Polyhedron& polyhedron, std::size_t kept);
// Pays for the vertices of the polyhedron itself, which are few where it is given as a convex combination of points.
Polyhedron project_by_vertices(const Polyhedron& polyhedron, std::size_t kept);

}  // namespace thom::polyhedra
