// The per-thread state behind effort.hpp, for the other files of runtime/.
#pragma once

#include "runtime/effort.hpp"

namespace thom {

// Unwinds to the finishes_within() call, or the race, whose limit has passed. It is no std::exception on purpose.
struct OutOfEffort {};

class JournalEntry;

struct Meter {
  Work spent = 0;
  Work limit = unlimited_work;       // of the tightest finishes_within()
  Work checkpoint = unlimited_work;  // when passed, at_checkpoint is called, and sets the next one
  double favour = 1;                 // see favour_this_attempt()
  std::function<void(Meter&)>* at_checkpoint = nullptr;
  int jobs = 1;                   // see spare_jobs()
  JournalEntry* entry = nullptr;  // where tally() and note() write; null if no journal is kept
  bool is_auditing = false;
};

Meter& this_thread_meter();

}  // namespace thom
