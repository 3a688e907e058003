#include "api/system/turn.hpp"

#include <chrono>
#include <mutex>

#include "api/errors.hpp"

namespace thom {
namespace {

constinit std::timed_mutex turn_mutex;
constinit thread_local bool has_turn = false;

}  // namespace

Turn::Turn(const Limits& limits) {
  // By the system's clock, since ThreadSanitizer does not know the call that waits by the steady one.
  while (!turn_mutex.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(10))) {
    if (limits.is_cancelled()) throw interruption();
  }
  has_turn = true;
}

Turn::~Turn() {
  has_turn = false;
  turn_mutex.unlock();
}

Pause::Pause() {
  if (has_turn) turn_mutex.unlock();
}

Pause::~Pause() {
  if (has_turn) turn_mutex.lock();
}

}  // namespace thom
