#pragma once

#include <atomic>
#include <string>

#include "runtime/journal.hpp"
#include "runtime/progress.hpp"

namespace thom {

// Counts the cells of one attempt, for the journal, and reports its progress now and then.
class CellCounter {
 public:
  explicit CellCounter(ProgressSink sink = {}) : sink_(std::move(sink)) {}

  void announce(std::string_view stage) const {
    enter_stage(stage);
    if (sink_) sink_(stage);
  }
  void count(std::string_view phase) {
    tally("cells");
    const std::size_t cells = ++cells_;
    if (sink_ && cells % 256 == 0) sink_(std::string(phase) + ": " + std::to_string(cells) + " cells");
  }

 private:
  ProgressSink sink_;
  std::atomic<std::size_t> cells_ = 0;
};

}  // namespace thom
