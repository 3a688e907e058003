#pragma once

#include <optional>

#include "tarski/certificate/certificate.hpp"

namespace thom {

// A certificate for a system in one variable, none of whose polynomials is constant; nothing if it has a solution.
std::optional<Certificate> refute_in_one_variable(const ConstraintSystem& system);

}  // namespace thom
