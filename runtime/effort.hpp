// Effort is counted in work, not in seconds, so that runs repeat. Like the allocator, the meter belongs to the
// thread: polynomial arithmetic charges it unasked, and other loops call charge(). Any charge may throw to end
// the computation, so code between charges keeps its objects valid and never swallows unknown exceptions.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <type_traits>

namespace thom {

using Work = std::int64_t;  // estimated nanoseconds

inline constexpr Work microsecond = 1000;
inline constexpr Work millisecond = 1000 * microsecond;
inline constexpr Work unlimited_work = Work{1} << 60;

// How much of a race's effort an attempt gets.
struct Pace {
  double share = 1;  // relative to the others
  Work delay = 0;    // it starts once an attempt of share 1 has had this much
};

// Call before the work is done. In a race, this is where an attempt waits for its turn.
void charge(Work cost);
// For estimates that may overflow an integer.
void charge_estimate(double cost);

// What this thread has charged so far, with the races and loops that it started.
Work effort_spent();

// Runs the task and says whether it finished within the limit. Limits nest.
bool finishes_within(Work limit, const std::function<void()>& task);

// The task's result, if it comes within the limit.
template <class Task>
std::optional<std::invoke_result_t<Task>> within(Work limit, Task task) {
  std::optional<std::invoke_result_t<Task>> result;
  finishes_within(limit, [&] { result.emplace(task()); });
  return result;
}

}  // namespace thom
