#pragma once

#include <set>

#include "lang/formula.hpp"
#include "projection/projector.hpp"
#include "tarski/cylinder/truth_tree.hpp"
#include "tarski/solution/truth_table.hpp"

namespace thom {

struct SolutionSet {
  TruthTree tree;  // false outside the assumption
  std::size_t dimension;
  Formula assumption;
  bool is_generic = false;  // if so, only the open cells matter
};

// Whether cylinders of one truth are decomposed too, which costs more and gives the minimiser more freedom.
enum class Lifting { partial, full };

// A table without conflicts, from a decomposition by the tree's boundaries and the extra polynomials. Where their
// signs do not part true cells from false ones, derivatives are added until they do, by Thom's lemma
// (Brown, "Solution formula construction for truth invariant CAD's", 1999).
TruthTable tabulate(const SolutionSet& set, std::set<Polynomial> extra, Lifting lifting, Projector& projector);

}  // namespace thom
