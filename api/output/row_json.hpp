#pragma once

#include <string>

#include "db/database.hpp"

namespace thom {

// A line of an export, which Database::from_json() reads back.
std::string exported(const QueryRow& row);

}  // namespace thom
