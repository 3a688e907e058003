// A whole cylindrical decomposition, for users to look at.
#pragma once

#include <vector>

#include "lang/formula.hpp"
#include "lifting/single_cell.hpp"
#include "projection/operator_kind.hpp"

namespace thom {

struct DecompositionCell {
  std::vector<long> index;  // per variable, from 1: odd for a sector, even for a section
  SamplePoint sample;
  std::vector<Sign> signs;  // of Decomposition::polynomials
  bool truth;
  struct Extent {
    std::optional<IndexedRoot> lower, upper;  // the same for a section
  };
  std::vector<Extent> extents;  // per variable
};

// The i-th variable of the order is called variable_at(i) in here.
struct Decomposition {
  std::vector<Polynomial> polynomials;   // irreducible: the formula's own and their projections
  std::vector<DecompositionCell> cells;  // in lexicographic order of index
};

// Decomposes the space of `order`, which includes the free variables of this quantifier-free formula.
Decomposition decompose(const Formula& formula, const std::vector<Variable>& order,
                        ProjectionOperator projection = ProjectionOperator::automatic);

// The same for one or two variables, but only by the polynomials that bound the formula's set.
Decomposition decompose_by_boundary(const Formula& formula, const std::vector<Variable>& order);

// The free variables in a good order for decompose(), beginning with those `preferred` in their order.
std::vector<Variable> suggest_order(const Formula& formula, const std::vector<Variable>& preferred = {});

}  // namespace thom
