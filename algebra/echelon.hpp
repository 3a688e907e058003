// Sparse homogeneous linear equations over the rationals.
#pragma once

#include <map>
#include <vector>

#include "algebra/rational.hpp"

namespace thom {

using SparseRow = std::map<std::size_t, Rational>;  // by column; no entry is zero

// row += factor * other
void add_multiple(SparseRow& row, const Rational& factor, const SparseRow& other);

// Rows in echelon form. The pivot of a row is its lowest column, and the entry there is 1.
class Echelon {
 public:
  // False if the row follows from the others.
  bool add(SparseRow row);
  const std::map<std::size_t, SparseRow>& rows() const { return rows_; }  // by pivot

  // Changes the values of the pivot columns so that all rows vanish.
  void complete(std::vector<Rational>& values) const;

 private:
  std::map<std::size_t, SparseRow> rows_;
};

}  // namespace thom
