// A fork copies the locks that other threads hold, and nobody releases the copies. So threads that start workers take
// turns: each holds a Turn while it runs any of thom's code, and gives it up while it waits for a worker.
#pragma once

#include "api/system/limits.hpp"

namespace thom {

class Turn {
 public:
  // Throws Error if it is cancelled while it waits.
  explicit Turn(const Limits& limits = {});
  ~Turn();
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
};

// Lets other threads have their turn, if this one has it.
class Pause {
 public:
  Pause();
  ~Pause();
  Pause(const Pause&) = delete;
  Pause& operator=(const Pause&) = delete;
};

}  // namespace thom
