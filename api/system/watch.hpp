// The limits of a query outside its worker: while it is read, looked up and written. Those steps are made of small
// operations that charge the effort meter, so they can be ended by an exception and need no process of their own.
#pragma once

#include <functional>
#include <optional>

#include "api/system/limits.hpp"
#include "api/system/stopwatch.hpp"
#include "runtime/meter.hpp"

namespace thom {

// While it lives, a charge() on this thread throws Error once a limit is reached. Only the innermost watch counts.
class Watch {
 public:
  // The activity completes the message "the time limit was reached while".
  explicit Watch(const Limits& limits, const char* activity = "reading the input");
  ~Watch();
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

  // For the next query, which may have used some of its time already.
  void restart(double seconds_used = 0);
  void begin(const char* activity) { activity_ = activity; }
  // Moves the deadline, if need be, so that at least this much time is left.
  void leave_at_least(double seconds);

  double seconds() const { return seconds_used_ + stopwatch_.seconds(); }
  // The limits for a step that begins now.
  Limits remaining() const;

 private:
  void check();
  void check_memory();

  Limits limits_;
  const char* activity_;
  Stopwatch stopwatch_;
  double seconds_used_ = 0;
  double deadline_ = 0;
  double next_memory_check_ = 0;
  struct MemoryUse {
    long resident, touched;  // in megabytes
  };
  std::optional<MemoryUse> first_use_;
  std::function<void(Meter&)> at_checkpoint_;
  Work outer_checkpoint_;
  std::function<void(Meter&)>* outer_at_checkpoint_;
};

}  // namespace thom
