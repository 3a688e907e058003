// Parts of a formula that share no variable, and so can be answered apart.
#pragma once

#include <span>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

// The positions of the lists, in groups that common variables link. Positions rise within a group, and groups by their
// first position.
std::vector<std::vector<std::size_t>> linked_groups(std::span<const std::vector<Variable>> lists);

struct IndependentPart {
  Formula formula;
  Formula assumption;  // the conjuncts that are linked to it
};

// The operands of a conjunction or disjunction, gathered into parts that have no free variable in common, not even
// through the assumption. `formula.with_operands` joins their answers. Any other formula is one part.
std::vector<IndependentPart> independent_parts(const Formula& formula, const Formula& assumption);

}  // namespace thom
