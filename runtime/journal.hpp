// What a query has done so far, for `--stats` and for the advice after a time-out. The journal is a tree with an entry
// for each phase and each attempt of a race. Runs with the same name and parent share an entry, so it stays small.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace thom {

// These write to the entry of the calling attempt, and do nothing if no journal is kept. Each takes a lock.
void tally(std::string_view counter, long amount = 1);
void note_largest(std::string_view counter, long value);
void note(std::string_view key, std::string text);  // replaces the last note with this key
// What the attempt is doing now, such as "projecting". The time is counted for each stage.
void enter_stage(std::string_view stage);
bool is_journal_kept();

// Stands for the variable with this number in a note, until the report gives it its name.
std::string variable_in_note(unsigned number);

// A line of a report.
std::string timed_line(std::string_view what, double seconds);

class JournalEntry;

// Records what the constructing thread does, with the races that it starts, until it is destroyed. Any thread may read
// it meanwhile.
class Journal {
 public:
  struct Busiest {
    std::vector<std::string> attempts;  // from the outermost to the innermost; empty if there was none
    std::string stage;                  // in which the innermost spent most; may be empty
    double share = 0;                   // of all the time, that the innermost took
  };

  Journal();
  ~Journal();
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  // Indented lines. Inner attempts that took very little of the time are left out.
  std::string report(const std::function<std::string(unsigned)>& name_of_variable = {}) const;
  // Follows the attempt that took most time, as long as the attempts inside take most of it.
  Busiest busiest() const;

 private:
  std::unique_ptr<JournalEntry> root_;
  JournalEntry* outer_;
};

}  // namespace thom
