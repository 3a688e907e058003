// Mathematica's input, as statements of the formula language.
#pragma once

#include <deque>

#include "lang/infix/expression.hpp"
#include "lang/read/fault.hpp"

namespace thom {

// Whether the text calls one of Mathematica's functions in a way that the formula language would refuse.
bool looks_like_mathematica(std::string_view text);

struct MathematicaInput {
  std::vector<InfixStatement> statements;
  std::vector<Warning> warnings;
};

// The statements point into the text, and into `names` for names that it does not spell out. Throws Fault.
MathematicaInput read_mathematica(std::string_view text, std::deque<std::string>& names);

}  // namespace thom
