// The hypersurfaces on which a family really changes its shape (Lazard and Rouillier, "Solving parametric polynomial
// systems", 2007), picked from the factors of its border.
//
// Off the border's `escape`, the events are the image of one equation more than there are unknowns under a finite map.
// By Krull's theorem that image has no part of lower dimension, so it is a union of whole factors of the border, and
// a factor that has one point without an event can be dropped. Such a point is found on a line through the
// parameters, where a border in other coordinates is cheap. The choice of the line can keep a needless factor, but
// never loses one. This test is thom's own; Han, Dai and Xia (2014) intersect projections in two orders likewise.
#pragma once

#include <set>

#include "projection/block/border.hpp"

namespace thom {

class DiscriminantVariety {
 public:
  DiscriminantVariety(const Family& family, const Border& border);

  // The irreducible factors of an event that may belong to the variety.
  std::set<Polynomial> components(const Polynomial& event) const;

 private:
  Polynomial on_line(const Polynomial& p) const;
  bool may_belong(const Polynomial& p) const;

  std::vector<Variable> parameters_;
  std::vector<Polynomial> line_;  // the value of each parameter, in terms of the first
  // For each other system of coordinates, the square-free polynomials of the border on the line.
  std::vector<std::vector<Polynomial>> witnesses_;
};

}  // namespace thom
