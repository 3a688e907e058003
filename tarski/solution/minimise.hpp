#pragma once

#include "lang/formula.hpp"
#include "tarski/solution/truth_table.hpp"

namespace thom {

// A short formula with the truth of each row. The table has no conflicts.
Formula minimal_formula(const TruthTable& table);

}  // namespace thom
