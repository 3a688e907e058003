// Walks through the parts of a truth tree beside the cells of a stack that has all its boundaries.
#pragma once

#include <algorithm>

#include "lifting/stack.hpp"
#include "tarski/cylinder/truth_tree.hpp"

namespace thom {

// Whether this cell lies in the part after `part`, which holds the cell below it. The first cell is in part 0.
inline bool begins_next_part(const TruthTree& tree, std::size_t part, const Stack& stack, std::size_t cell) {
  if (part % 2 == 1) return true;
  if (cell % 2 == 0 || part / 2 == tree.boundaries().size()) return false;
  return std::ranges::any_of(stack.sections[cell / 2].roots, [&](const IndexedRoot& root) {
    return tree.boundaries()[part / 2] == TruthTree::Boundary{root.polynomial, root.index};
  });
}

}  // namespace thom
