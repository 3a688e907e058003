#include "runtime/journal.hpp"

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <utility>

#include "runtime/journal_entry.hpp"
#include "runtime/meter.hpp"

namespace thom {
namespace {

constinit std::mutex journal_mutex;  // for all entries

constexpr char variable_mark = '\1';

template <class Map>
auto& slot(Map& map, std::string_view key) {
  const auto found = map.find(key);
  return found != map.end() ? found->second : map[std::string(key)];
}

template <class Change>
void change_entry(Change change) {
  JournalEntry* const entry = this_thread_meter().entry;
  if (entry == nullptr) return;
  const std::lock_guard lock(journal_mutex);
  change(*entry);
}

constexpr int time_column = 15;

}  // namespace

std::string timed_line(std::string_view what, double seconds) {
  char time[32];
  std::snprintf(time, sizeof time, "%*.2f ms  ", time_column - 5, seconds * 1000);
  return std::string(time).append(what).append("\n");
}

void tally(std::string_view counter, long amount) {
  change_entry([&](JournalEntry& entry) { slot(entry.counters_, counter) += amount; });
}

void note_largest(std::string_view counter, long value) {
  change_entry([&](JournalEntry& entry) {
    long& largest = slot(entry.counters_, counter);
    largest = std::max(largest, value);
  });
}

void note(std::string_view key, std::string text) {
  change_entry([&](JournalEntry& entry) { slot(entry.notes_, key) = std::move(text); });
}

void enter_stage(std::string_view stage) {
  change_entry([&](JournalEntry& entry) {
    entry.book_time();
    entry.stage_ = stage;
  });
}

bool is_journal_kept() { return this_thread_meter().entry != nullptr; }

std::string variable_in_note(unsigned number) { return variable_mark + std::to_string(number) + variable_mark; }

JournalEntry& JournalEntry::begin(std::string_view name) {
  const std::lock_guard lock(journal_mutex);
  const auto known = std::ranges::find(children_, name, &JournalEntry::name_);
  JournalEntry& child = known != children_.end() ? *known : children_.emplace_back(name, this);
  child.book_time();
  child.stage_.clear();
  child.outcome_ = Outcome::unfinished;
  ++child.runs_;
  return child;
}

void JournalEntry::resume() {
  const std::lock_guard lock(journal_mutex);
  book_time();
  ++running_;
  work_ -= effort_spent();
}

void JournalEntry::pause() {
  const std::lock_guard lock(journal_mutex);
  book_time();
  --running_;
  work_ += effort_spent();
}

void JournalEntry::end(Outcome outcome) {
  const std::lock_guard lock(journal_mutex);
  outcome_ = outcome;
}

void JournalEntry::book_time() {
  const Clock::time_point now = Clock::now();
  if (running_ > 0) slot(booked_, stage_) += running_ * std::chrono::duration<double>(now - since_).count();
  since_ = now;
}

JournalEntry::ByName<double> JournalEntry::seconds_by_stage() const {
  ByName<double> seconds = booked_;
  if (running_ > 0) seconds[stage_] += running_ * std::chrono::duration<double>(Clock::now() - since_).count();
  return seconds;
}

double JournalEntry::seconds() const {
  double sum = 0;
  for (const auto& [stage, seconds] : seconds_by_stage()) sum += seconds;
  return sum;
}

class JournalReport {
 public:
  JournalReport(const JournalEntry& root, const std::function<std::string(unsigned)>& name_of_variable)
      : least_seconds_(root.seconds() * least_share), name_of_variable_(name_of_variable) {
    write_contents(root, "");
  }

  std::string text;

 private:
  static constexpr double least_share = 0.02;

  void write_contents(const JournalEntry& entry, const std::string& indent) {
    for (const auto& [key, value] : entry.notes_) write_fact(indent, key, with_names(value));
    for (const auto& [key, count] : entry.counters_) write_fact(indent, key, std::to_string(count));
    for (const auto& [stage, seconds] : entry.seconds_by_stage()) {
      if (!stage.empty()) text += timed_line(indent + stage, seconds);
    }
    for (const JournalEntry& child : entry.children_) {
      const bool has_won = child.runs_ == 1 && child.outcome_ == JournalEntry::Outcome::done;
      if (!indent.empty() && !has_won && child.seconds() < least_seconds_) continue;
      text += timed_line(indent + child.name_ + ": " + summary(child), child.seconds());
      write_contents(child, indent + "  ");
    }
  }

  void write_fact(const std::string& indent, const std::string& key, const std::string& value) {
    text.append(time_column, ' ').append(indent).append(key).append(": ").append(value).append("\n");
  }

  static std::string summary(const JournalEntry& entry) {
    constexpr const char* outcomes[] = {"unfinished", "done", "gave up", "overtaken"};
    std::string text =
        entry.runs_ > 1 ? std::to_string(entry.runs_) + " runs" : outcomes[static_cast<int>(entry.outcome_)];
    // A running thread's meter is its own.
    if (entry.running_ == 0) text += ", effort " + std::to_string(entry.work_ / microsecond);
    return text;
  }

  std::string with_names(std::string note) const {
    for (std::size_t start = 0; (start = note.find(variable_mark, start)) != std::string::npos;) {
      const std::size_t end = note.find(variable_mark, start + 1);
      const std::string number = note.substr(start + 1, end - start - 1);
      const std::string name = name_of_variable_ ? name_of_variable_(std::stoul(number)) : "x" + number;
      note.replace(start, end + 1 - start, name);
      start += name.size();
    }
    return note;
  }

  const double least_seconds_;
  const std::function<std::string(unsigned)>& name_of_variable_;
};

Journal::Journal()
    : root_(std::make_unique<JournalEntry>("", nullptr)),
      outer_(std::exchange(this_thread_meter().entry, root_.get())) {
  root_->resume();
}

Journal::~Journal() { this_thread_meter().entry = outer_; }

std::string Journal::report(const std::function<std::string(unsigned)>& name_of_variable) const {
  const std::lock_guard lock(journal_mutex);
  return JournalReport(*root_, name_of_variable).text;
}

Journal::Busiest Journal::busiest() const {
  const std::lock_guard lock(journal_mutex);
  Busiest busiest;
  const JournalEntry* entry = root_.get();
  double all = 0;  // with several jobs, the attempts together take more than the clock shows
  for (;;) {
    double inside = 0;
    for (const JournalEntry& child : entry->children_) inside += child.seconds();
    if (entry == root_.get()) all = std::max(inside, entry->seconds());
    if (2 * inside <= entry->seconds()) break;
    entry = &*std::ranges::max_element(entry->children_, {}, &JournalEntry::seconds);
    busiest.attempts.push_back(entry->name_);
  }
  const auto stages = entry->seconds_by_stage();
  const auto longest = std::ranges::max_element(stages, {}, [](const auto& stage) { return stage.second; });
  if (longest != stages.end()) busiest.stage = longest->first;
  busiest.share = all > 0 ? std::min(entry->seconds() / all, 1.0) : 0;
  return busiest;
}

}  // namespace thom
