#include "lang/read/diagnostics.hpp"

#include <algorithm>

namespace thom {

InputError Diagnostics::located(const Fault& fault) const {
  const auto home =
      std::find_if(sources_.rbegin(), sources_.rend(), [&](const Source& source) { return fault.is_in(source); });
  return fault.in(home == sources_.rend() ? sources_.back() : *home);
}

void Diagnostics::report(const std::vector<Warning>& warnings) {
  std::set<std::string_view> causes;
  for (const Warning& warning : warnings) {
    if (causes.size() == limits::warnings) return;
    if (causes.insert(warning.cause).second && given_.emplace(warning.where.data(), warning.cause).second) {
      messages_.emplace_back(located(Fault(warning.where, warning.cause)).what());
    }
  }
}

}  // namespace thom
