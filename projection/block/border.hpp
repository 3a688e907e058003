// Polynomials in the parameters off whose zeros a family of algebraic sets keeps its shape (the border polynomial of
// Yang and Xia). They come from iterated resultants, so many of their factors belong to the order of elimination and
// not to the family; discriminant_variety.hpp takes those out.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "projection/block/resultant_chain.hpp"

namespace thom {

// The variables other than the unknowns are its parameters.
struct Family {
  std::vector<Variable> unknowns;
  std::vector<Polynomial> equations;
  std::vector<Polynomial> conditions;  // whose signs matter where the equations hold

  bool is_square() const { return equations.size() == unknowns.size(); }
};

// The polynomials are not zero, and not factored.
struct Border {
  // Where none of these vanishes, nothing comes from infinity, and solutions and singular points are isolated.
  std::vector<Polynomial> escape;
  // Where none of these vanishes either, no such points meet, and no sign changes at one.
  std::vector<Polynomial> events;
  // For general parameters the solutions are simple, and the curves smooth and transversal.
  bool is_transversal = true;
};

// True only if an irreducible polynomial has no zero in the closure of the set that the caller asks about.
using IsIrrelevant = std::function<bool(const Polynomial&)>;

struct SquareBorder : Border {
  // For each unknown, the relevant irreducible polynomials in it and the parameters of which its values are roots.
  std::vector<std::vector<Polynomial>> eliminants;
  ResultantChain chain;  // that leaves the first unknown
  // For each condition, the event at which it can be zero at a solution; none if it is so for all parameters.
  std::vector<std::optional<Polynomial>> norms;
};

// For as many equations as unknowns. Nothing where the resultants do not show that the solutions are finitely many.
std::optional<SquareBorder> square_border(const Family& family, const IsIrrelevant& is_irrelevant);

// The events at which two values of the i-th unknown meet.
std::vector<Polynomial> collisions(const SquareBorder& border, std::size_t i, Variable unknown);

// For two unknowns and at most one equation.
Border plane_border(const Family& family);

}  // namespace thom
