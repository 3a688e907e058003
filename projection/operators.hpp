// The projection of a set of polynomials through all levels.
#pragma once

#include <map>
#include <span>
#include <vector>

#include "projection/operator_kind.hpp"
#include "projection/projector.hpp"

namespace thom {

// Irreducible factors of an equation outside which the formula's truth is known.
using EquationalConstraint = std::vector<Polynomial>;

struct ProjectionFactor {
  Polynomial polynomial;
  // McCallum's theory needs some factors to keep their order of vanishing, and the others only their sign.
  bool needs_order;
  bool is_constraint;
};

struct ProjectionLevel {
  std::vector<ProjectionFactor> factors;  // with this main variable, simplest first
  EquationalConstraint constraint;        // empty if there is none; it may have factors of lower levels
};

struct Projection {
  ProjectionOperator kind;
  std::vector<ProjectionLevel> levels;  // by variable
  // The factors that came down to the open levels, before these were projected themselves.
  std::vector<Polynomial> borders;
};

// Closes the polynomials, in variables below `variable_count`, under the operator. Only McCallum's operator takes
// equational constraints, listed by main variable. The lowest `open_levels` variables will be lifted to sectors only,
// for which leading coefficients, discriminants and resultants suffice (McCallum 1993; Strzeboński 2000).
Projection project(std::span<const Polynomial> polynomials, std::size_t variable_count, ProjectionOperator kind,
                   Projector& projector, const std::map<Variable, EquationalConstraint>& constraints = {},
                   std::size_t open_levels = 0);

}  // namespace thom
