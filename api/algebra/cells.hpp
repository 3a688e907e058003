// The cells of a cylindrical decomposition of the free variables' space. This belongs in a worker.
#pragma once

#include "api/output/report.hpp"
#include "api/settings.hpp"

namespace thom {

// Quantifiers are eliminated first. The query's assumption has been made part of its formula.
Report report_cells(const Query& query, const Symbols& symbols, const Settings& settings);

}  // namespace thom
