// Elimination by counting roots, for polynomials of any degree.
#pragma once

#include <optional>

#include "lang/formula.hpp"
#include "projection/sturm_habicht.hpp"

namespace thom {

// A formula without quantifiers for `exists x. body`, right where the context (in the other variables) holds.
// The parts of the conjunction `body` that contain x must be atoms, in one of these shapes; otherwise there is none.
//  - A sign-definite condition: one inequality, with at most one lower and one upper bound on x.
//  - An equation with up to three other atoms.
std::optional<Formula> eliminate_by_root_counting(Variable x, const Formula& body, const Formula& context);

// Where p does not vanish for all x, and the Tarski query of q over its roots in the interval has this value.
// For q = 1 that is the number of distinct roots.
Formula where_tarski_query_is(long value, const Polynomial& p, const Polynomial& q, Variable x,
                              const OpenInterval& interval, const Formula& context = {});

// Where at least so many distinct x satisfy the body, which is a conjunction of one equation in x, at most one lower
// and one upper bound on x, and parts without x. Nothing for another body, or a count below 1.
std::optional<Formula> has_at_least_roots(long count, Variable x, const Formula& body, const Formula& context);

}  // namespace thom
