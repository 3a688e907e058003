// The blocks of quantified variables, within which a variable order is free to choose.
#pragma once

#include <unordered_map>

#include "lang/formula.hpp"
#include "projection/variable_order.hpp"

namespace thom {

// An equivalent formula in which no two quantifiers bind the same variable, and blocks are as large as can be, so that
// an order may mix their variables: `exists x. (F and exists y. G)` becomes `exists x, y. (F and G)`, and dually.
struct DistinctBlocks {
  Formula formula;
  std::unordered_map<Variable, Variable> original;  // of each bound variable
};
DistinctBlocks with_distinct_blocks(const Formula& formula, Variable first_fresh);

// The blocks of such a formula, after one for the free variables of it and the assumption.
OrderProblem order_problem(const Formula& formula, const Formula& assumption);

}  // namespace thom
