#pragma once

#include "lang/read/term_builder.hpp"

namespace thom {

// The value of (root-obj p index): the index-th distinct real root, from below, of a polynomial in one variable.
// It is a helper that is defined by p = 0 and an isolating interval, so it adds no alternation of quantifiers.
Piecewise root_object(TermBuilder& builder, const Polynomial& p, long index);

}  // namespace thom
