#pragma once

#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

struct Cofactors {
  Polynomial u, v;
};

// The u and v of least degree in x with u * p + v * q = s, where s is the resultant or a subresultant of p and q.
// At least one of p and q contains x.
Cofactors bezout_cofactors(const Polynomial& s, const Polynomial& p, const Polynomial& q, Variable x);

}  // namespace thom
