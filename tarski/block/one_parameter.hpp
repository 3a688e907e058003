// Projection of a bounded set on a line, by its critical values (as in Hong and Safey El Din, "Variant quantifier
// elimination", 2012). The polynomials cut the set into strata. Where the parameter has no critical point on the
// closure of any stratum, the fibres keep their shape, by Thom's isotopy lemma. The critical points are the solutions
// of systems of equations, so no variable is projected by itself.
#pragma once

#include <optional>

#include "tarski/block/system.hpp"

namespace thom {

// A formula without quantifiers for a system with at most one parameter. `reduced` is `whole` without its linear
// unknowns. Nothing if the set is not known to be bounded, or if the critical points are not finitely many.
std::optional<Formula> project_on_line(const BlockSystem& whole, const BlockSystem& reduced);

// The number of solutions of a system without parameters, if its equations have finitely many.
std::optional<long> finite_count(const BlockSystem& system);

}  // namespace thom
