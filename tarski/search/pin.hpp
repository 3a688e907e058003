#pragma once

#include "tarski/search/model.hpp"

namespace thom {

// A formula in the variable of the number's polynomial that holds for this number alone, by Thom's lemma.
Formula defining_formula(const AlgebraicNumber& number);

// Confines these variables to their values in the model: rationals are put in, and other values described.
Formula pinned(const Formula& formula, const Model& model, const std::vector<Variable>& variables);

}  // namespace thom
