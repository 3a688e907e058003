// Cheap last steps that make an answer easier to read. Each result is equivalent under the assumption.
#pragma once

#include "lang/formula.hpp"

namespace thom {

// Reduces atoms by the equations beside them, as in `b = 0 and b^2 - 4*a*c <= 0`.
Formula reduced_by_equations(const Formula& formula, const Formula& assumption);

// Minimises over the signs of the irreducible factors, as if they were independent. That cancels the common factors
// of quotients. The formula stays as it is if the factors are many.
Formula minimised_over_factors(const Formula& formula);

}  // namespace thom
