// A block of existential quantifiers over a formula without any, as a question about a number of solutions.
#pragma once

#include <vector>

#include "lang/formula.hpp"
#include "projection/block/border.hpp"

namespace thom {

// The body has at least `least` solutions in the unknowns that differ from each other in the keys.
struct BlockSystem {
  std::vector<Variable> unknowns;  // rising
  Formula body;
  long least = 1;
  std::vector<Variable> keys;  // some of the unknowns, rising

  bool is_unknown(Variable x) const;
  bool has_unknown(const Polynomial& p) const;
  std::vector<Variable> parameters() const;
  std::vector<Polynomial> equations() const;  // the conjuncts of that form with an unknown, simplest first
  // All other polynomials with an unknown are conditions, factor by factor.
  Family family(std::vector<Polynomial> equations) const;
};

// Reads `exists ...`. Copies of one system that must differ, or that come in lexicographic order, become a count.
BlockSystem system_of(const Formula& block);

// A block that system_of() reads as the same count. The copies take their names from `next` on, which moves past them.
Formula formula_of(const BlockSystem& system, Variable& next);

// The same question in fewer unknowns: each that an equation has with degree 1, and with a coefficient that cannot be
// zero, is put in (England, Errami, Grigoriev, Radulescu, Sturm and Weber 2017). One unknown is always left.
BlockSystem without_linear_unknowns(BlockSystem system);

// The body with each comparison made weak: a closed set that contains its solutions.
Formula weakened(const Formula& body);

// True only if the solutions of the weakened body are bounded wherever the parameters are.
bool is_bounded(const BlockSystem& system);

}  // namespace thom
