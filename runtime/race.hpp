// Several computations at once, under the effort meter.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/effort.hpp"

namespace thom {

template <class Value>
struct Attempt {
  std::string name;
  std::function<std::optional<Value>()> run;  // a value wins the race; none retires the attempt
  Pace pace;
};

template <class Value>
struct Winner {
  Value value;
  std::string name;
};

// What race() needs to know of an attempt, whatever its type.
struct Runner {
  std::string_view name;  // if empty, it has no entry of its own in the journal
  std::function<bool()> wins;
  Pace pace;
};
std::optional<std::size_t> index_of_winner(std::span<const Runner> runners, int jobs);

// Gives the attempts growing slices of effort in turn, `jobs` at a time, until one wins or all have retired. An attempt
// is paused, not restarted, so no work is repeated; with one job the outcome and the effort are the same on every run.
// Attempts run on their own threads and must share nothing mutable. An exception in one ends the race and is thrown
// here. The caller's meter pays for all of them.
template <class Value>
std::optional<Winner<Value>> race(const std::vector<Attempt<Value>>& attempts, int jobs) {
  std::vector<std::optional<Value>> values(attempts.size());
  std::vector<Runner> runners;
  runners.reserve(attempts.size());
  for (std::size_t i = 0; i < attempts.size(); ++i) {
    runners.push_back(
        {attempts[i].name, [&, i] { return (values[i] = attempts[i].run()).has_value(); }, attempts[i].pace});
  }
  const std::optional<std::size_t> winner = index_of_winner(runners, jobs);
  if (!winner) return std::nullopt;
  return Winner<Value>{std::move(*values[*winner]), attempts[*winner].name};
}

// The most threads that the calling code should use: those that the races around it leave idle.
int spare_jobs();

// Runs the task on this thread, with an entry of its own in the journal.
template <class Task>
auto phase(std::string_view name, Task task, int jobs = spare_jobs()) {
  std::optional<decltype(task())> value;
  const Runner runner{name, [&] { return value.emplace(task()), true; }};
  index_of_winner({&runner, 1}, jobs);
  return std::move(*value);
}

// Multiplies the share of the calling attempt, and until its race ends that of the attempts around it: for one that has
// passed the part where attempts differ most.
void favour_this_attempt(double factor);

// Calls body(index, worker) for each index below `count`, on up to `jobs` threads; worker < jobs names the thread.
void parallel_for(std::size_t count, int jobs, const std::function<void(std::size_t, int)>& body);

}  // namespace thom
