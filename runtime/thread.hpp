// Threads with room for deep recursion, which std::thread cannot be given.
#pragma once

#include <pthread.h>

#include <functional>

namespace thom {

// The body must not throw. The destructor waits for it to end.
class Thread {
 public:
  enum class Stack { ordinary, large };

  Thread(Stack stack, std::function<void()> body);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread();

 private:
  static void* start(void* self);

  std::function<void()> body_;
  pthread_t handle_{};
};

// Runs the task on a stack large enough for the deepest formula that the readers accept.
void on_large_stack(const std::function<void()>& task);

}  // namespace thom
