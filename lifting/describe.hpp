// The exact identity of a number, for showing it to a user.
#pragma once

#include <string>
#include <vector>

#include "lifting/sample_point.hpp"

namespace thom {

// The root of `polynomial`, in its main variable, at which the derivatives 1, 2, ... have these signs.
// Lower variables stand for the coordinates below.
struct ThomCode {
  Polynomial polynomial;
  std::vector<Sign> signs;
};

// The code of the point's coordinate x, over the coordinates below it.
ThomCode thom_code(Variable x, const SamplePoint& point);

// A number on its own: its minimal polynomial over the integers, and which of the real roots it is.
struct AlgebraicNumber {
  ThomCode code;  // univariate, irreducible and normalised
  long index;     // from 1, rising
  Real value;     // a known rational if the degree is 1
};

// The real root with this index of an irreducible, normalised polynomial in one variable.
AlgebraicNumber root_number(const Polynomial& minimal, long index);

// The value of numerator / denominator at the point, as a root in the variable x. The denominator is not zero.
AlgebraicNumber algebraic_value(const Polynomial& numerator, const Polynomial& denominator, const SamplePoint& point,
                                Variable x);

// Rounded to this many digits after the decimal point.
std::string decimal(const Real& value, int digits);

}  // namespace thom
