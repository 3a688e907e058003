// Two ways to fill in an ansatz.
#pragma once

#include "tarski/certificate/ansatz.hpp"

namespace thom {

// Exact, but only with squares of one member of a basis, or of a sum or difference of two (Ahmadi and Majumdar,
// "DSOS and SDSOS optimization", 2019).
std::optional<Certificate> solve_by_linear_programming(const Ansatz& ansatz);

// Rounds a numerical solution. There must be a solver, and the ansatz must fit it.
std::optional<Certificate> solve_by_semidefinite_programming(const Ansatz& ansatz);
bool fits_semidefinite_solver(const Ansatz& ansatz);

}  // namespace thom
