// Elimination for `exists x. F(u, x)`, where the equations of F have finitely many complex solutions in u and x
// together.
#pragma once

#include <optional>

#include "lang/formula.hpp"

namespace thom {

// Whether the formula or its negation has that form, as far as a count of its equations tells. It is cheap.
bool may_be_finite_projection(const Formula& formula);

// An equivalent formula without quantifiers, which names the values of u by their minimal polynomials and by rational
// bounds. Gives up unless the formula or its negation has that form.
std::optional<Formula> eliminate_by_finite_projection(const Formula& formula);

}  // namespace thom
