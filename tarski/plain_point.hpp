// Solutions in numbers that a person can check.
#pragma once

#include "tarski/search/model.hpp"

namespace thom {

// Values of these variables, which are the free ones of the formula, at a solution near the model: integers where a
// short search finds some, then small fractions. The model satisfies the formula.
std::vector<AlgebraicNumber> plain_point(const Formula& formula, const Model& model,
                                         const std::vector<Variable>& variables);

}  // namespace thom
