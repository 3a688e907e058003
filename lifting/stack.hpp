// The cells over one cell of a cylindrical decomposition.
#pragma once

#include <vector>

#include "lifting/single_cell.hpp"
#include "projection/operators.hpp"

namespace thom {

// Thrown where a polynomial is nullified over a cell of positive dimension: it vanishes on the whole fibre. McCallum's
// operator, or the equational constraint on this variable, is then not valid.
struct NotWellOriented {
  Variable variable;
  bool is_constraint;
};

struct Section {
  Real value;
  std::vector<IndexedRoot> roots;  // its names, the cheapest first
};

// Cells are numbered from 0, upwards: even numbers are sectors and odd ones are sections.
struct Stack {
  std::vector<Section> sections;
  bool is_constrained = false;  // if so, the sectors lie outside the equational constraint and are not decomposed

  std::size_t size() const { return 2 * sections.size() + 1; }
  Real sample(std::size_t cell) const;
  // The signs, cell by cell, of a polynomial that the stack was built from.
  std::vector<Sign> signs(const Polynomial& p, Fibre& fibre) const;
};

// The stack in the fibre's variable. The base says whether the cell below is a single point.
enum class Base { point, larger };
Stack build_stack(const Projection& projection, Fibre& fibre, Base base, Projector& projector);

}  // namespace thom
