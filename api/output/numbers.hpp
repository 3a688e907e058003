// Real algebraic numbers as users see them.
#pragma once

#include <span>
#include <string>

#include "api/output/json.hpp"
#include "lang/symbols.hpp"
#include "lifting/describe.hpp"

namespace thom {

inline constexpr int default_digits = 6;

// "+ - 0".
std::string signs_text(std::span<const Sign> signs);

// "-3/4", or "1.414214 (root of x^2 - 2, Thom code + +)". The code may stand over lower coordinates; it is not
// used for a value that is known to be rational.
std::string number_text(const Real& value, const ThomCode& code, const Symbols& symbols, int digits = default_digits);

// With "decimal", and either "rational" or "polynomial" and "thom_code".
Json number_json(const Real& value, const ThomCode& code, const Symbols& symbols, int digits = default_digits);

}  // namespace thom
