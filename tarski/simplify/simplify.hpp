#pragma once

#include "lang/formula.hpp"

namespace thom {

// A formula that is equivalent wherever the assumption holds, found by cheap reasoning alone (Dolzmann and Sturm,
// "Simplification of quantifier-free formulae over ordered fields", 1997). Quantifiers may occur anywhere.
Formula simplify(const Formula& formula, const Formula& assumption = {});

}  // namespace thom
