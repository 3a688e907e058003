#pragma once

#include <string>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

// The signs that polynomials take together, and the truth there. Combinations that are not listed do not occur,
// or do not matter.
struct TruthTable {
  struct Row {
    // One Sign a character. A short row stands for all ways to go on.
    std::string signs;
    bool truth;
    friend auto operator<=>(const Row&, const Row&) = default;
  };

  std::vector<Polynomial> polynomials;
  std::vector<Row> rows;

  // Pairs of rows that can agree in all signs and differ in truth; at least one pair for each such group.
  std::vector<std::pair<std::size_t, std::size_t>> conflicts() const;
  void remove_repeats();
  TruthTable without_column(std::size_t column) const;
};

}  // namespace thom
