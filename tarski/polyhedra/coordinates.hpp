// Between atoms and constraints. Each monomial is a coordinate of its own, so a conjunction of any degree is a
// polyhedron; what holds for the polyhedron holds all the more for the conjunction.
#pragma once

#include <map>

#include "lang/formula.hpp"
#include "tarski/polyhedra/polyhedron.hpp"

namespace thom::polyhedra {

// An equation or an inequality.
inline bool is_convex_atom(const Formula& part) { return part.is_atom() && part.relation() != Relation::not_equal; }

class Coordinates {
 public:
  // The constant comes first, then the monomials of the atoms. The variables of `last`, which rise, come last.
  explicit Coordinates(std::span<const Formula> atoms, std::span<const Variable> last = {});

  std::size_t size() const { return monomials_.size(); }
  std::size_t first_of_last() const { return first_of_last_; }
  // Whether the atom needs no other coordinates.
  bool covers(const Formula& atom) const;

  Polyhedron polyhedron_of(std::span<const Formula> convex_atoms) const;
  Formula formula_of(const Polyhedron& polyhedron) const;

 private:
  using Monomial = std::vector<Power>;

  std::vector<Monomial> monomials_;
  std::map<Monomial, std::size_t> columns_;
  std::size_t first_of_last_;
};

}  // namespace thom::polyhedra
