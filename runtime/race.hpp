// Several computations at once, under the effort meter.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/effort.hpp"

namespace thom {

struct Attempt {
  std::string name;
  std::function<bool()> run;  // true wins the race; false retires the attempt
  double share = 1;           // of the effort, relative to the others
  Work delay = 0;             // it starts once an attempt of share 1 has had this much
};

struct AttemptRecord {
  enum class Outcome { won, gave_up, overtaken };
  std::string name;
  Outcome outcome;
  Work work;
  double seconds;
};

struct RaceResult {
  std::optional<std::size_t> winner;   // none if all retired
  std::vector<AttemptRecord> records;  // of those that started
};

// Gives the attempts growing slices of effort in turn, `jobs` at a time, until one wins. An attempt is paused,
// not restarted, so no work is repeated; with one job the outcome is the same on every run. Attempts run on
// their own threads and must share nothing mutable. An exception in one ends the race and is thrown here.
RaceResult race(std::span<const Attempt> attempts, int jobs);

// Multiplies the share of the calling attempt from now on, and that of the attempts around it: for one that has
// passed the part where attempts differ most.
void favour_this_attempt(double factor);

// Calls body(index, worker) for each index below `count`, on up to `jobs` threads; worker < jobs names the thread.
void parallel_for(std::size_t count, int jobs, const std::function<void(std::size_t, int)>& body);

}  // namespace thom
