// Checking the rows of a database, and taking in those of another. Use these on a large stack.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "api/system/worker.hpp"
#include "db/database.hpp"

namespace thom {

// What is wrong with the row, if anything. This looks at its checksum and its form, not at the mathematics.
std::optional<std::string> fault_of(const QueryRow& row);

struct Intake {
  enum class Outcome { added, known, rejected, conflict };
  Outcome outcome;
  std::string reason;  // for the last two
};

// An answer that differs from the database's is known if the two are shown to be equivalent within the limits.
// Otherwise they conflict: both are kept, and the cache gives neither.
std::vector<Intake> take_in(std::span<const QueryRow> rows, Database& database, const Limits& limits);

}  // namespace thom
