// The atoms that may be assumed at a place in a formula.
#pragma once

#include <optional>
#include <unordered_map>

#include "lang/formula.hpp"
#include "tarski/simplify/range.hpp"
#include "tarski/simplify/shapes.hpp"

namespace thom {

class Context {
 public:
  explicit Context(Shapes& shapes) : shapes_(shapes) {}

  // An atom that signs_of() does not rule out.
  void assume(const Formula& atom);

  using Mark = std::size_t;
  Mark mark() const { return trail_.size(); }
  void retract_to(Mark mark);
  // Atoms that say what was assumed since the mark, with the bounds on each form merged.
  std::vector<Formula> assumed_since(Mark mark) const;

  bool mentions(Variable x) const;
  // The signs that a normalised polynomial can have: by its own bounds, and by those of its variables.
  Relation signs_of(const Polynomial& p) const;
  // A polynomial with the same sign, made shorter by the assumed equations where that is possible.
  Polynomial reduced(const Polynomial& p) const;

 private:
  struct Change {
    Polynomial form;
    std::optional<Range> before;
    std::size_t equation_count;
  };

  const Range& range_of(Variable x) const;
  Relation signs_by_terms(const Polynomial& p, const Shape& shape) const;

  Shapes& shapes_;
  std::unordered_map<Polynomial, Range> ranges_;  // by form
  std::unordered_map<Variable, const Range*> variable_ranges_;
  std::vector<Polynomial> equations_;  // in more than one variable, or of higher degree
  std::vector<Change> trail_;
};

}  // namespace thom
