#pragma once

#include "lang/formula.hpp"
#include "tarski/solution/truth_table.hpp"

namespace thom {

// A short formula with the truth of each row. The table has no conflicts.
Formula minimal_formula(const TruthTable& table);

// Fewer atoms come first, then smaller polynomials.
bool is_shorter(const Formula& a, const Formula& b);

}  // namespace thom
