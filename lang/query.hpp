#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lang/formula.hpp"
#include "lang/source.hpp"

namespace thom {

// SMT-LIB leaves the value of x/0 open. A query's formula holds where the input is true whatever that value is, and
// `widest` wherever it may be true. If the two differ, the input does not guard its divisions and has no answer.
struct OpenDivision {
  Formula widest;
  InputError error;  // to throw in that case
};

struct Query {
  Formula formula;
  Formula assumption;                    // it has quantifiers where the user's had them, or had sqrt
  std::vector<Variable> free_variables;  // of both, in the user's order; also those declared but not used
  std::string text;                      // as typed
  std::optional<OpenDivision> division;
};

}  // namespace thom
