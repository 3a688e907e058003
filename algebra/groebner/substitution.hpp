#pragma once

#include "algebra/groebner/representation.hpp"

namespace thom::groebner {

// Whether each root of the candidate's polynomial gives a solution of the equations, and no two give the same.
bool gives_distinct_solutions(const UnivariateRepresentation& candidate, std::span<const Polynomial> equations);

// Fills in the multiple roots, given a numerator for the multiplicity as for a coordinate. Says whether that is an
// integer between 1 and `most` at every root.
bool find_multiple_roots(UnivariateRepresentation& representation, const Univariate& numerator, long most);

}  // namespace thom::groebner
