// Values as text for traces and tests. Variables go by their numbers; what users read is written by lang/.
#pragma once

#include <string>

#include "algebra/polynomial.hpp"

namespace thom {

std::string trace_text(Variable x);
std::string trace_text(Sign sign);
std::string trace_text(const Polynomial& p);  // only the size of a long one

}  // namespace thom
