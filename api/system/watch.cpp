#include "api/system/watch.hpp"

#include <unistd.h>

#include <algorithm>
#include <string>
#include <utility>

#include "api/errors.hpp"
#include "api/system/machine.hpp"

namespace thom {
namespace {

constexpr Work work_between_checks = 50 * microsecond;
constexpr double seconds_between_memory_checks = 0.01;

}  // namespace

Watch::Watch(const Limits& limits, const char* activity)
    : limits_(limits),
      activity_(activity),
      at_checkpoint_([this](Meter& meter) {
        meter.checkpoint = meter.spent + work_between_checks;
        check();
      }),
      outer_checkpoint_(std::exchange(this_thread_meter().checkpoint, effort_spent() + work_between_checks)),
      outer_at_checkpoint_(std::exchange(this_thread_meter().at_checkpoint, &at_checkpoint_)) {
  restart();
}

Watch::~Watch() {
  this_thread_meter().checkpoint = outer_checkpoint_;
  this_thread_meter().at_checkpoint = outer_at_checkpoint_;
}

void Watch::restart(double seconds_used) {
  stopwatch_ = {};
  seconds_used_ = seconds_used;
  deadline_ = limits_.seconds;
  next_memory_check_ = seconds_used + seconds_between_memory_checks;
  first_use_.reset();
}

void Watch::leave_at_least(double seconds) { deadline_ = std::max(deadline_, this->seconds() + seconds); }

Limits Watch::remaining() const {
  constexpr double an_instant = 1e-9;  // since 0 would lift the limit
  Limits left = limits_;
  if (limits_.seconds > 0) left.seconds = std::max(deadline_ - seconds(), an_instant);
  return left;
}

void Watch::check() {
  if (limits_.is_cancelled()) throw interruption();
  const double now = seconds();
  if (limits_.seconds > 0 && now >= deadline_) throw time_limit(std::string(" while ") + activity_);
  if (now < next_memory_check_) return;
  next_memory_check_ = now + seconds_between_memory_checks;
  check_memory();
}

// The process also grows by what other threads do, and this thread may touch the same memory again and again. The
// query has taken no more than the smaller of the two amounts.
void Watch::check_memory() {
  const MemoryUse use{resident_megabytes(getpid()), megabytes_touched_by_this_thread()};
  if (!first_use_) first_use_ = use;
  if (limits_.megabytes == 0) limits_.megabytes = default_megabytes();
  if (std::min(use.resident - first_use_->resident, use.touched - first_use_->touched) > limits_.megabytes) {
    throw memory_limit(limits_.megabytes, std::string(" while ") + activity_);
  }
}

}  // namespace thom
