// A node of the journal, for the other files of runtime/.
#pragma once

#include <chrono>
#include <list>
#include <map>
#include <string>
#include <string_view>

#include "runtime/effort.hpp"

namespace thom {

class JournalEntry {
 public:
  enum class Outcome { unfinished, done, gave_up, overtaken };

  JournalEntry(std::string_view name, JournalEntry* parent) : name_(name), parent_(parent) {}

  const std::string& name() const { return name_; }
  JournalEntry* parent() const { return parent_; }

  // The entry for another run of the attempt with this name.
  JournalEntry& begin(std::string_view name);
  // Time and effort are counted between these two, which the running thread calls.
  void resume();
  void pause();
  void end(Outcome outcome);

 private:
  friend class Journal;
  friend class JournalReport;
  friend void tally(std::string_view, long);
  friend void note_largest(std::string_view, long);
  friend void note(std::string_view, std::string);
  friend void enter_stage(std::string_view);

  template <class Value>
  using ByName = std::map<std::string, Value, std::less<>>;
  using Clock = std::chrono::steady_clock;

  double seconds() const;
  void book_time();
  ByName<double> seconds_by_stage() const;

  const std::string name_;
  JournalEntry* const parent_;
  Outcome outcome_ = Outcome::unfinished;
  long runs_ = 0;
  int running_ = 0;          // threads
  Clock::time_point since_;  // time up to this point is booked
  std::string stage_;
  ByName<double> booked_;  // seconds by stage
  Work work_ = 0;          // less the meter's reading at the start, for each running thread
  ByName<long> counters_;
  ByName<std::string> notes_;
  std::list<JournalEntry> children_;
};

}  // namespace thom
