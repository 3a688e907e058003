#pragma once

#include "algebra/univariate.hpp"

namespace thom {

// p(x) becomes p(x + amount), where p is not zero.
void shift_by(Univariate& p, const Integer& amount);

}  // namespace thom
