// The per-thread state behind effort.hpp, shared with race.cpp.
#pragma once

#include "runtime/effort.hpp"

namespace thom {

// Unwinds to the finishes_within() call, or the race, whose limit has passed. It is no std::exception on purpose.
struct OutOfEffort {};

struct Meter {
  Work spent = 0;
  Work limit = unlimited_work;       // of the tightest finishes_within()
  Work checkpoint = unlimited_work;  // when passed, at_checkpoint is called, and sets the next one
  double favour = 1;                 // see favour_this_attempt()
  std::function<void(Meter&)>* at_checkpoint = nullptr;
};

Meter& this_thread_meter();

}  // namespace thom
