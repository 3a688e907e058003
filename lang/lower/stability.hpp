// Where the roots of a polynomial lie, as conditions on its coefficients.
#pragma once

#include "lang/lower/arrays.hpp"

namespace thom {

enum class StableRegion { left_half_plane, unit_disc };  // both open

// All complex roots of p in x lie in the region. That is true of a constant, unless it is zero.
Formula is_stable(const Polynomial& p, Variable x, StableRegion region, TermBuilder& builder);

// `exists x, y. body` without its quantifier, if the body says that x + i*y is a root of a real polynomial outside one
// of the regions.
std::optional<Formula> as_unstable_root(const Formula& body, Variable x, Variable y, TermBuilder& builder);

// Of the Hermitian part of the matrix. `spare` is a variable that does not occur in it.
Formula is_definite(const Array& matrix, bool is_strict, Variable spare, TermBuilder& builder);

}  // namespace thom
