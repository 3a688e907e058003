// QEPCAD's further quantifiers and its indexed roots, as first-order formulas.
#pragma once

#include "lang/read/budget.hpp"
#include "lang/symbols.hpp"

namespace thom {

class CountingQuantifiers {
 public:
  CountingQuantifiers(Symbols& symbols, ExpansionBudget& budget) : symbols_(symbols), budget_(budget) {}

  // `word` is E, A, F (infinitely many), G (all but finitely many), C (a connected set) or X k (exactly k).
  Formula quantify(std::string_view word, Variable x, const Formula& body);
  // The same over several variables, which only X k takes: the body holds for exactly k tuples.
  Formula quantify(std::string_view word, const std::vector<Variable>& tuple, const Formula& body);

  // `x relation` the index-th distinct real root of p in x, counted from above if the index is negative.
  // False where there is no such root, and where p vanishes for all x.
  Formula compare_with_root(Variable x, Relation relation, long index, const Polynomial& p);

 private:
  Formula infinitely_many(Variable x, const Formula& body);
  Formula connected(Variable x, const Formula& body);
  Formula at_least(long count, Variable x, const Formula& body, Relation direction = Relation::greater,
                   const std::function<Formula(Variable)>& last_condition = nullptr);
  Formula at_least_tuples(long count, const std::vector<Variable>& tuple, const Formula& body);
  long count_in(std::string_view word);
  Variable another(Variable x);
  Formula instance(const Formula& body, const std::vector<Variable>& from, const std::vector<Variable>& to);

  Symbols& symbols_;
  ExpansionBudget& budget_;
};

}  // namespace thom
