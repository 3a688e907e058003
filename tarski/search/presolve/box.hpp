#pragma once

#include <map>

#include "algebra/interval.hpp"
#include "lang/formula.hpp"

namespace thom::search {

// Bounds that the atoms among a formula's conjuncts put on its variables, found by interval propagation.
class Box {
 public:
  explicit Box(const Formula& formula);

  bool is_empty() const { return is_empty_; }
  const std::map<Variable, Interval>& sides() const { return sides_; }
  const Interval& side(Variable x) const;
  Relation signs_of(const Polynomial& p) const;

 private:
  SideOf side_of() const;
  bool narrow(const std::vector<Term>& terms, Relation relation);
  bool narrow(const Term& term, const Interval& allowed);

  std::map<Variable, Interval> sides_;
  bool is_empty_ = false;
};

}  // namespace thom::search
