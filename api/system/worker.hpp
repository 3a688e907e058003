// A computation in a process of its own. FLINT cannot be interrupted, and aborts when memory runs out, so only a
// process that can be killed makes limits hard and keeps a fault to one query.
#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <vector>

#include "api/errors.hpp"
#include "runtime/progress.hpp"

namespace thom {

struct Limits {
  double seconds = 0;                         // 0 for none
  long megabytes = 0;                         // of resident memory; 0 for most of the machine's
  const std::atomic<bool>* cancel = nullptr;  // ends the computation once it is true
};

using Strings = std::vector<std::string>;
using WorkerTask = std::function<Strings(const ProgressSink&)>;

// Runs the task in a fork of this thread, so on its stack, and returns its result; nothing else that it does is seen
// here. Throws Error, also for whatever the task throws. `progress` is told the task's latest phase ten times a
// second. For debuggers and profilers, THOM_NO_FORK=1 in the environment runs the task in place, without limits.
Strings run_in_worker(const WorkerTask& task, const Limits& limits, const ProgressSink& progress = {});

// A fork copies the locks that other threads hold, and nobody releases the copies. So threads that start workers take
// turns: each holds a Turn while it runs any of thom's code, and run_in_worker() gives it up while it waits.
class Turn {
 public:
  Turn();
  ~Turn();
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
};

}  // namespace thom
