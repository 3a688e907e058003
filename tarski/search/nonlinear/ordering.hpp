// Orders in which the variables of a formula get their values. The later a variable comes, the earlier it is
// projected away, so those of high degree and many occurrences belong in front.
#pragma once

#include <random>
#include <vector>

#include "lang/formula.hpp"

namespace thom::search {

// By degree, then by the number of polynomials.
std::vector<Variable> order_by_degree(const Formula& formula);
// By degree, then by the degree and the number of the terms (Brown's rule).
std::vector<Variable> order_by_terms(const Formula& formula);
// At random, with a leaning towards the above.
std::vector<Variable> order_by_chance(const Formula& formula, std::mt19937& random);

}  // namespace thom::search
