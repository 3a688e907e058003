#pragma once

#include <atomic>

namespace thom {

struct Limits {
  double seconds = 0;                         // 0 for none
  long megabytes = 0;                         // of resident memory; 0 for most of the machine's
  const std::atomic<bool>* cancel = nullptr;  // ends the computation once it is true

  bool is_cancelled() const { return cancel != nullptr && *cancel; }
};

}  // namespace thom
