#include "runtime/thread.hpp"

#include <gmp.h>
#include <sys/resource.h>

#include <flint/flint.h>

#include <algorithm>
#include <exception>
#include <new>

#include "runtime/meter.hpp"

namespace thom {
namespace {

// Stacks are mapped lazily, so their size costs only address space. Under a limit on that, most is left to the heap.
std::size_t bytes_for(Thread::Stack stack) {
  constexpr std::size_t megabyte = std::size_t{1} << 20U;
  rlimit space{};
  getrlimit(RLIMIT_AS, &space);
  return stack == Thread::Stack::large ? std::min<std::size_t>(1024 * megabyte, space.rlim_cur / 8)
                                       : std::min<std::size_t>(64 * megabyte, space.rlim_cur / 128);
}

}  // namespace

Thread::Thread(Stack stack, std::function<void()> body) : body_(std::move(body)) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes_for(stack));
  const int error = pthread_create(&handle_, &attributes, start, this);
  pthread_attr_destroy(&attributes);
  if (error != 0) throw std::bad_alloc();
}

Thread::~Thread() { pthread_join(handle_, nullptr); }

void* Thread::start(void* self) {
  static_cast<Thread*>(self)->body_();
  flint_cleanup();
  return nullptr;
}

void on_large_stack(const std::function<void()>& task) {
  Meter& own = this_thread_meter();
  std::exception_ptr error;
  {
    const Thread thread(Thread::Stack::large, [&] {
      this_thread_meter() = own;
      try {
        task();
      } catch (...) {
        error = std::current_exception();
      }
      own = this_thread_meter();
    });
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace thom
