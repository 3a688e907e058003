// The proof that no solution is missing. A count modulo a prime is not enough: p * x = 1 has no solution modulo p.
#pragma once

#include "algebra/groebner/f4.hpp"
#include "algebra/groebner/primes.hpp"

namespace thom::groebner {

// The system is known to have `count` distinct solutions, and that is the size of the staircase of `basis`. True only
// if it has no others, and all are simple. False means that the prime of `basis` was unlucky.
bool has_no_other_solutions(const System& system, const F4& basis, std::size_t count, PrimeSupply& primes);

}  // namespace thom::groebner
