// Why constraints leave no value for the next variable: conditions on the variables below it that hold at present, and
// under which the same happens. Linear constraints are combined directly, which gives the most general conditions.
// Otherwise the conditions describe a cylindrical cell, on which the roots in question exist and keep their order.
#pragma once

#include "tarski/search/nonlinear/constraint.hpp"

namespace thom::search {

// For a chain that covers the line.
std::vector<Constraint> explain_chain(std::span<const Exclusion> chain, Valuation& valuation, Projector& projector);

// For an equation that is not nullified, and at each of whose roots one of the others is false.
std::vector<Constraint> explain_equation(const Constraint& equation, std::span<const Constraint> others,
                                         Valuation& valuation, Projector& projector);

}  // namespace thom::search
