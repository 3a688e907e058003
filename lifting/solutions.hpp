// The real solutions of small systems of equations.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lifting/sample_point.hpp"

namespace thom {

// A coordinate of a solution, as a root of its own equation over the coordinates below it.
struct CodedCoordinate {
  std::vector<Sign> code;  // the signs of the derivatives, up to the degree of the equation as written
  long multiplicity;
  friend bool operator==(const CodedCoordinate&, const CodedCoordinate&) = default;
};

struct TriangularSolution {
  std::vector<CodedCoordinate> coordinates;
  std::vector<Real> values;  // none from solve_by_sign_determination()

  long multiplicity() const;
};

// The main variables of a triangular system rise, and there are no others. Solutions come in lexicographic order.
// There is no list if an equation vanishes on a whole line over a solution of those before it.
std::optional<std::vector<TriangularSolution>> solve_by_isolation(std::span<const Polynomial> system);
std::optional<std::vector<TriangularSolution>> solve_by_sign_determination(std::span<const Polynomial> system);

struct CurveIntersection {
  Polynomial shared;                // square-free; 1 if the curves have no common component, 0 if both are the plane
  std::vector<SamplePoint> points;  // the common real points that are not on it, in lexicographic order
};

// The curves f = 0 and g = 0 in the plane of x < y.
CurveIntersection intersect_curves(const Polynomial& f, const Polynomial& g, Variable x, Variable y);

}  // namespace thom
