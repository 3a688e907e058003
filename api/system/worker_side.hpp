// What happens inside a worker process, and what it says to its parent.
#pragma once

#include <sys/types.h>

#include "api/system/worker.hpp"

namespace thom {

// The worker sends messages down a socket, each a header and then `size` bytes. A result is some parts and then `done`.
// The parent sends at most one byte, a LastRequest, shortly before it ends the worker. It is answered by `statistics`
// and `busiest`, and then by the parts of the fallback and `fallen_back`, or by `nothing_more`.
struct MessageHeader {
  enum class Kind { phase, statistics, busiest, part, done, failed, fallen_back, nothing_more };
  Kind kind;
  Error::Cause cause;  // if it failed
  std::size_t size;
};

enum class LastRequest : char { journal, journal_and_fallback };

// What the libraries print goes to `log`.
[[noreturn]] void become_worker(pid_t parent, int socket, int log, const WorkerTask& task, const Oversight& oversight);

// For THOM_NO_FORK.
Strings work_in_place(const WorkerTask& task, const Oversight& oversight);

}  // namespace thom
