// A cylindrical decomposition for a formula without quantifiers, whose cells are built when they are asked for.
#pragma once

#include <set>

#include "lang/formula.hpp"
#include "lifting/stack.hpp"

namespace thom {

class CellTree {
 public:
  struct Cell {
    const Cell* parent = nullptr;
    SamplePoint sample;
    bool is_point = true;
    std::vector<Sign> signs;      // of the projection factors in its last variable
    Formula formula, assumption;  // with the atoms decided whose variables have values
    Stack stack;                  // these two once it is lifted
    std::vector<Cell> children;

    std::size_t depth() const { return sample.coordinates().size(); }
  };

  // The variables are those from variable_at(0) to below `dimension`. Cells also keep the signs of `extra`.
  CellTree(const Formula& formula, const Formula& assumption, std::size_t dimension, std::set<Polynomial> extra,
           ProjectionOperator kind, Projector& projector);

  Cell& root() { return root_; }
  std::vector<Cell>& children(Cell& cell);

  bool is_projection_factor(const Polynomial& p) const { return columns_.contains(p); }
  // At the sample of the cell, where p has a value.
  Sign sign(const Polynomial& p, const Cell& cell);

 private:
  Formula decided(const Formula& formula, const Cell& cell);

  Projector& projector_;
  Projection projection_;
  std::unordered_map<Polynomial, std::size_t> columns_;  // within its level
  Cell root_;
};

}  // namespace thom
