#include "runtime/check.hpp"

#include <stdexcept>
#include <string>
#include <utility>

#include "runtime/meter.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

thread_local Meter meter_before_audit;

}  // namespace

void fail_check(const char* condition, const char* file, int line) {
  std::string place = file;
  place.erase(0, place.rfind('/') + 1);
  throw std::logic_error("the check `" + std::string(condition) + "` failed at " + place + ":" + std::to_string(line));
}

bool audits_are_on() { return tuned<"check.audits">() != 0 && !this_thread_meter().is_auditing; }

AuditScope::AuditScope() { meter_before_audit = std::exchange(this_thread_meter(), {.is_auditing = true}); }
AuditScope::~AuditScope() { this_thread_meter() = meter_before_audit; }

}  // namespace thom
