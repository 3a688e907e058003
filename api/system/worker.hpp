// A computation in a process of its own. FLINT cannot be interrupted, and aborts when memory runs out, so only a
// process that can be killed makes limits hard and keeps a fault to one query.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "api/errors.hpp"
#include "api/system/limits.hpp"
#include "api/system/turn.hpp"
#include "runtime/progress.hpp"

namespace thom {

using Strings = std::vector<std::string>;
using WorkerTask = std::function<Strings(const ProgressSink&)>;

// How the caller follows a worker. Any member may be left out.
struct Oversight {
  ProgressSink progress;                                // told the task's latest phase ten times a second
  std::function<void(std::string_view)> on_statistics;  // told the task's journal, also after a limit or Ctrl-C
  std::function<std::string(unsigned)> variable_name;   // for the journal
  std::string advice;                                   // ends the message of a time-out
  std::function<void()> on_long_run;                    // called once, with the Turn, if the task takes a while
};

struct WorkerOutcome {
  Strings result;
  std::optional<Error> limit;  // if one was reached, and the result is the task's fallback
};

// Runs the task in a fork of this thread, so on its stack, and returns its result; nothing else that it does is seen
// here. Throws Error, also for whatever the task throws. For debuggers and profilers, THOM_NO_FORK=1 in the
// environment runs the task in place, without limits.
WorkerOutcome oversee_worker(const WorkerTask& task, const Limits& limits, const Oversight& oversight);

// The same for a task that has no fallback.
inline Strings run_in_worker(const WorkerTask& task, const Limits& limits, const ProgressSink& progress = {}) {
  return oversee_worker(task, limits, {.progress = progress}).result;
}

// For a task, from any of its threads: what to give if a limit is reached from now on. The function is called only
// then, on another thread, so it must own what it uses.
void fall_back_on(std::function<Strings()> result);

// A result with named members travels as Strings. Its `members()` ties them, and all are strings.
template <class Result>
Strings packed(Result result) {
  return std::apply([](auto&... members) { return Strings{std::move(members)...}; }, result.members());
}

template <class Result>
Result unpacked(Strings parts) {
  Result result;
  std::size_t next = 0;
  std::apply([&](auto&... members) { ((members = std::move(parts.at(next++))), ...); }, result.members());
  return result;
}

}  // namespace thom
