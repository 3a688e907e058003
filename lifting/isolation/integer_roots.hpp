#pragma once

#include <vector>

#include "algebra/univariate.hpp"

namespace thom {

// An open interval that holds one root, or with equal ends the root itself.
// An end of an interval is a root only if that root is listed with equal ends.
struct Isolation {
  Rational lower, upper;
};

// The real roots, rising, of a square-free polynomial that is not constant.
std::vector<Isolation> isolate_real_roots(const Univariate& p);

}  // namespace thom
