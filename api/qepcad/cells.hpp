// What QEPCAD shows of a decomposition of the free variables, in the layout that Sage reads. These belong in a worker.
#pragma once

#include <map>

#include "api/output/answer.hpp"

namespace thom {

using CellIndex = std::vector<long>;  // from 1 on each level; empty for the whole space

struct QepcadSpace {
  Formula formula;              // without quantifiers
  std::vector<Variable> order;  // the free variables
  std::map<Variable, std::string> spellings;
  std::vector<std::pair<CellIndex, bool>> edits;  // of truth values, each for all cells above its own
};

// The block about each cell of the highest level with this truth value, from the last to the first.
std::string cells_with_truth(const QepcadSpace& space, bool truth);
// The block about one cell, or about each of its children. Empty if there is no such cell.
std::string cell_text(const QepcadSpace& space, const CellIndex& index, bool of_children);
std::string factors_text(const QepcadSpace& space);
// A point, as a cell of the decomposition by the minimal polynomials of its coordinates.
std::string witness_text(const std::vector<AlgebraicNumber>& coordinates, bool truth);

// The set of the true cells, after the edits.
Formula edited_formula(const QepcadSpace& space);

// The formula's set as cylinders between `_root_` expressions, and the number of comparisons in that.
std::pair<std::string, std::size_t> geometric_text(const QepcadSpace& space);

}  // namespace thom
