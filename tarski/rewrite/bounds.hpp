// The conjuncts of a body, sorted by what they say of one variable.
#pragma once

#include "tarski/rewrite/rule.hpp"

namespace thom {

struct Bounds {
  // slope * x + rest is positive, or not negative. The slope is positive in a lower bound and negative in an upper one.
  struct Bound {
    Polynomial slope, rest;
    bool is_strict;
  };
  std::vector<Bound> lower, upper;
  std::vector<Formula> not_bounds;  // with the variable
  std::vector<Formula> others;      // without it

  // How many more atoms there are after pairing.
  long growth() const { return std::ssize(lower) * std::ssize(upper) - std::ssize(lower) - std::ssize(upper); }
  // The bounds leave room for a value: each lower one lies below each upper one.
  Formula paired() const;
};

// Nothing if more conjuncts than this have the variable and are no bounds.
std::optional<Bounds> bounds_on(Variable x, const Block& block, std::size_t most_not_bounds = 0);

// `polynomial > 0`, or `>= 0`.
struct Inequality {
  Polynomial polynomial;
  bool is_strict;

  Relation relation() const { return is_strict ? Relation::greater : Relation::greater_equal; }
};

// Nothing for an equation, a disequation or a compound formula.
std::optional<Inequality> as_inequality(const Formula& part);

// The total degree in some of the variables, which rise.
long degree_in(const Polynomial& p, std::span<const Variable> variables);

}  // namespace thom
