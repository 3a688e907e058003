// Dense integer vectors, for linear forms and for the rays on which they are evaluated.
#pragma once

#include <cstddef>
#include <vector>

#include "algebra/integer.hpp"

namespace thom::polyhedra {

using Vector = std::vector<Integer>;

Vector unit_vector(std::size_t size, std::size_t position);
Vector negated(Vector v);
Vector primitive(Vector v);  // divided by the gcd of its entries
// The sum over the length of the shorter vector.
Integer dot(const Vector& a, const Vector& b);
// s*a + t*b, made primitive.
Vector combination(const Integer& s, const Vector& a, const Integer& t, const Vector& b);
// A positive multiple of `a` plus a multiple of `b`, on which a linear function is zero that has these values on them.
Vector cancelling(const Vector& a, const Integer& value_on_a, const Vector& b, const Integer& value_on_b);
// An approximation of v / |v|.
std::vector<double> direction_of(const Vector& v);

}  // namespace thom::polyhedra
