// Formulas as text for the database and for workers: quick to read back, and no larger than their graph.
//
// The nodes come first, operands before their users, each ended by ';' and known by its position. The last two
// entries list the record's formulas and numbers. This holds `exists x1. x0 - x1^2 = 0 and x1 > 0`:
//
//   = 1 x1^2 -1 x0;> 1 x1;and 0 1;exists x1 2;formulas 3;numbers
//
// Databases keep this text, so it must not change.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

struct Record {
  std::vector<Formula> formulas;
  std::vector<long> numbers;  // not negative
};

class DamagedRecord : public std::runtime_error {
 public:
  explicit DamagedRecord(const char* cause = "a stored formula is damaged") : std::runtime_error(cause) {}
};

std::string encode(const Record& record);
// Throws DamagedRecord.
Record decode(std::string_view text);

}  // namespace thom
