// The number pi, as a parameter in an interval that is narrowed when that is needed.
#pragma once

#include "lang/solved_form.hpp"

namespace thom {

// The variable lies between two fractions around pi that agree in about this many bits.
Formula near_pi(Variable pi, long bits);

// For pictures: with a fraction in its place that agrees in far more bits than a double has.
Formula with_rounded_pi(const Formula& formula, Variable pi);

// With the comparisons decided that have no other variable. Since pi is transcendental, narrowing decides each.
Formula settled_at_pi(const Formula& formula, Variable pi);
SolvedForm settled_at_pi(const SolvedForm& form, Variable pi);

}  // namespace thom
