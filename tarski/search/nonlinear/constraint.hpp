// What literals say about the line of one variable, and what they leave of it.
#pragma once

#include <optional>
#include <span>

#include "tarski/search/nonlinear/valuation.hpp"

namespace thom::search {

// `polynomial relation 0` for an irreducible polynomial. With a root, `x - root relation 0` instead, where x is the
// main variable and the roots count from 0; where that root does not exist, it holds if it admits two signs.
struct Constraint {
  Valuation::Id polynomial;
  Relation relation;
  std::optional<std::size_t> root;

  Constraint operator!() const { return {polynomial, ~relation, root}; }
  bool is_equation() const { return !root && relation == Relation::equal; }
  // An atom admits one sign, so its negation admits two.
  bool is_atom() const { return is_one_sign(relation); }
  friend bool operator==(const Constraint&, const Constraint&) = default;
};

bool holds(const Constraint& constraint, Valuation& valuation);
bool holds_in_region(const Constraint& constraint, const Line& line, std::size_t region);

// A place between numbers: just before or just after a value, or else at minus or plus infinity.
struct Cut {
  const Real* value;
  bool is_after;
};

struct Stretch {
  Cut from, to;
};

struct Exclusion {
  Stretch stretch;
  Constraint constraint;  // which is false there
};

// What the constraints on the next variable leave of its line. It points into the valuation's lines.
struct Survey {
  std::vector<Stretch> gaps;
  std::vector<Exclusion> chain;  // few exclusions that overlap in turn; without gaps they cover the line
};
Survey survey(std::span<const Constraint> constraints, Valuation& valuation);

// A value in one of the gaps: a simple one, which is an end of its gap only if that is preferred or simpler.
Real simple_value(std::span<const Stretch> gaps, bool prefer_ends);
Real value_near(const Rational& target, std::span<const Stretch> gaps);

}  // namespace thom::search
