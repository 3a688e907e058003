// Real algebraic numbers as users see them.
#pragma once

#include <span>
#include <string>

#include "api/output/json.hpp"
#include "lang/symbols.hpp"
#include "lifting/describe.hpp"

namespace thom {

inline constexpr int default_digits = 6;
inline constexpr int digits_of_a_double = 17;

// "+ - 0".
std::string signs_text(std::span<const Sign> signs);

// Rounded to this many digits after the point. A tiny number, which is below 0.0001 or would round to zero, keeps that
// many significant digits instead: "1.41421e-9".
std::string rounded_text(const Real& value, int digits);
// The same without an exponent, for programs: "0.00000000141421".
std::string rounded_decimal(const Real& value, int digits);

// "-3/4", or "1.414214 (root of x^2 - 2, Thom code + +)". The code may stand over lower coordinates; it is not
// used for a value that is known to be rational.
std::string number_text(const Real& value, const ThomCode& code, const Symbols& symbols, int digits = default_digits);

// The same with " = sqrt(2)" after it, where the number has a radical.
std::string number_text(const AlgebraicNumber& number, const Symbols& symbols, int digits = default_digits);
std::optional<std::string> radical_text(const AlgebraicNumber& number, const Symbols& symbols);

// With "decimal", and either "rational" or "polynomial" and "thom_code".
Json number_json(const Real& value, const ThomCode& code, const Symbols& symbols, int digits = default_digits);

}  // namespace thom
