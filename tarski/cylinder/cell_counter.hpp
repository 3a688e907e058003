#pragma once

#include <atomic>
#include <string>

#include "runtime/progress.hpp"

namespace thom {

// Counts the cells of one attempt, and reports now and then.
class CellCounter {
 public:
  explicit CellCounter(ProgressSink sink = {}) : sink_(std::move(sink)) {}

  void announce(std::string_view phase) const {
    if (sink_) sink_(phase);
  }
  void count(std::string_view phase) {
    const std::size_t cells = ++cells_;
    if (sink_ && cells % 256 == 0) announce(std::string(phase) + ": " + std::to_string(cells) + " cells");
  }

 private:
  ProgressSink sink_;
  std::atomic<std::size_t> cells_ = 0;
};

}  // namespace thom
