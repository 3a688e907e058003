#pragma once

#include "lang/formula.hpp"
#include "runtime/effort.hpp"

namespace thom {

// Drops the parts of a quantifier-free formula that a bounded search proves needless under the assumption.
// It works for any number of variables, and stops with what it has when the effort is used up.
Formula pruned(const Formula& formula, const Formula& assumption, Work effort);

}  // namespace thom
