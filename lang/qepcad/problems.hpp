// QEPCAD B's input: a description, the variables, how many are free, a prenex formula, and commands.
#pragma once

#include <vector>

#include "lang/infix/interpreter.hpp"
#include "lang/query.hpp"

namespace thom {

bool has_qepcad_header(std::string_view text);

// A query for each problem, and another where its truth values are negated after an answer. Throws Fault.
std::vector<Query> read_qepcad(std::string_view text, Symbols& symbols, std::vector<Warning>& warnings);

}  // namespace thom
