#pragma once

#include <vector>

#include "algebra/integer.hpp"

namespace thom {

using IntegerVector = std::vector<Integer>;

// A basis of the vectors of this length that are orthogonal to all the rows.
std::vector<IntegerVector> null_space(const std::vector<IntegerVector>& rows, std::size_t length);

}  // namespace thom
