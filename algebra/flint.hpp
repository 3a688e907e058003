// FLINT 2.9 with Arb, or FLINT 3. Only algebra/ calls what this declares.
#pragma once

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>

#include "algebra/rational.hpp"

namespace thom {

static_assert(sizeof(Integer) == sizeof(fmpz) && sizeof(Rational) == sizeof(fmpq));

inline fmpq* raw(Rational& value) { return reinterpret_cast<fmpq*>(&value); }
inline const fmpq* raw(const Rational& value) { return reinterpret_cast<const fmpq*>(&value); }

}  // namespace thom
