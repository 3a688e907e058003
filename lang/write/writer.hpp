#pragma once

#include <memory>

#include "lang/write/layout.hpp"
#include "runtime/effort.hpp"

namespace thom {

// Appends formulas and polynomials to a text, in one notation.
class Writer {
 public:
  virtual ~Writer() = default;
  virtual void formula(const Formula& formula) = 0;
  // The sum of the terms, each divided by the denominator.
  virtual void sum(const std::vector<Term>& terms, const Integer& denominator) = 0;

  std::string text;

 protected:
  static constexpr Work work_per_term = 300;
};

// The comparisons of a solved form, each under a variable whose atoms stand for it.
using StandIns = std::unordered_map<Variable, const SolvedForm*>;

std::unique_ptr<Writer> infix_writer(Names& names, Notation notation, const StandIns& stand_ins = {});
std::unique_ptr<Writer> smtlib_writer(Names& names);

// The operands of a junction, with those of nested junctions of its kind.
std::vector<Formula> flat_operands(const Formula& junction);

}  // namespace thom
