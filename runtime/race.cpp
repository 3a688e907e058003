#include "runtime/race.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <exception>
#include <limits>
#include <mutex>
#include <utility>

#include "runtime/journal_entry.hpp"
#include "runtime/meter.hpp"
#include "runtime/thread.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

using Outcome = JournalEntry::Outcome;

// Unwinds an attempt that has lost.
struct Overtaken {};

// Runs it on this thread, under its entry in the journal.
bool wins_on_record(const Runner& runner) {
  Meter& meter = this_thread_meter();
  if (meter.entry == nullptr || runner.name.empty()) return runner.wins();
  struct Stint {
    JournalEntry*& entry;
    Outcome outcome = Outcome::overtaken;
    ~Stint() {
      entry->pause();
      entry->end(outcome);
      entry = entry->parent();
    }
  };
  meter.entry = &meter.entry->begin(runner.name);
  meter.entry->resume();
  Stint stint{meter.entry};
  THOM_TRACE(race, "starts");
  const bool has_won = runner.wins();
  THOM_TRACE(race, has_won ? "is done" : "gives up");
  stint.outcome = has_won ? Outcome::done : Outcome::gave_up;
  return has_won;
}

// The calling thread hands out slices and pays for them; each lane reports back when its slice is used up.
class Race {
 public:
  Race(std::span<const Runner> runners, int jobs) : jobs_(std::max(jobs, 1)), outer_(this_thread_meter()) {
    for (const Runner& runner : runners) {
      lanes_.emplace_back().runner = &runner;
      lanes_.back().position = static_cast<double>(runner.pace.delay);
    }
  }
  Race(const Race&) = delete;
  ~Race() { stop(); }

  std::optional<std::size_t> run() {
    const std::optional<std::size_t> winner = schedule();
    stop();
    // The last slices are done, so they count even if that passes a limit: the next charge will notice.
    for (const Lane& lane : lanes_) this_thread_meter().spent += lane.owed_at_finish;
    return winner;
  }

 private:
  enum class State { waiting, running, finished };
  struct Lane {
    const Runner* runner = nullptr;
    State state = State::waiting;
    bool started = false;
    bool has_won = false;
    Work spent = 0;  // with the step that it waits to take
    Work paid = 0;
    Work granted = 0;
    Work owed_at_finish = 0;
    double position = 0;  // the lane that is furthest behind goes next
    double favour = 1;
    int jobs = 1;
    std::exception_ptr error;
    std::condition_variable turn;
    std::optional<Thread> thread;
  };

  std::optional<std::size_t> schedule() {
    std::unique_lock lock(mutex_);
    for (;;) {
      int running = 0, unfinished = 0;
      bool has_favourite = false;
      double hindmost = std::numeric_limits<double>::infinity();  // of those that run
      Lane* next = nullptr;
      for (std::size_t i = 0; i < lanes_.size(); ++i) {
        Lane& lane = lanes_[i];
        if (lane.error) std::rethrow_exception(lane.error);
        if (lane.has_won) return i;
        if (lane.state == State::finished) continue;
        ++unfinished;
        has_favourite |= lane.favour > 1;
        if (lane.state == State::running) {
          ++running;
          hindmost = std::min(hindmost, lane.position);
        } else if (next == nullptr || lane.position < next->position) {
          next = &lane;
        }
      }
      if (unfinished == 0) return std::nullopt;
      // Inside another race the cores are already taken, and more threads would only slow a favoured lane.
      const int jobs = outer_.at_checkpoint != nullptr && has_favourite ? 1 : jobs_;
      if (next == nullptr || running >= jobs || (!next->started && next->position > hindmost)) {
        reported_.wait(lock);
        continue;
      }
      const Work owed = next->spent - std::exchange(next->paid, next->spent);
      this_thread_meter().favour = std::max(this_thread_meter().favour, next->favour);
      lock.unlock();
      charge(owed);
      lock.lock();
      next->jobs = next->favour > 1 ? jobs_ : std::max(1, jobs_ / unfinished);
      resume(*next);
    }
  }

  void resume(Lane& lane) {
    const auto grown = static_cast<Work>(static_cast<double>(lane.spent) * tuned<"race.slice_growth">());
    lane.granted = lane.spent + std::max(shortest_slice_, std::min(grown, tuned_work<"race.longest_slice">()));
    lane.state = State::running;
    if (std::exchange(lane.started, true)) {
      lane.turn.notify_one();
    } else {
      lane.thread.emplace(Thread::Stack::ordinary, [this, &lane] { compete(lane); });
    }
  }

  void compete(Lane& lane) {
    std::function<void(Meter&)> take_turns = [&](Meter& meter) {
      if (over_) throw Overtaken();
      if (meter.spent > lane.granted) wait_for_turn(lane, meter);
      meter.checkpoint = std::min(lane.granted, meter.spent + shortest_slice_ / 4);
    };
    this_thread_meter() = {.checkpoint = lane.granted / 4,
                           .at_checkpoint = &take_turns,
                           .jobs = lane.jobs,
                           .entry = outer_.entry,
                           .is_auditing = outer_.is_auditing};
    bool has_won = false;
    std::exception_ptr error;
    try {
      has_won = wins_on_record(*lane.runner);
    } catch (const Overtaken&) {
      return;
    } catch (...) {
      error = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    report(lane, State::finished);
    if (over_) return;
    lane.owed_at_finish = lane.spent - lane.paid;
    lane.has_won = has_won;
    lane.error = error;
  }

  void wait_for_turn(Lane& lane, Meter& meter) {
    for (JournalEntry* entry = meter.entry; entry != outer_.entry; entry = entry->parent()) entry->pause();
    {
      std::unique_lock lock(mutex_);
      report(lane, State::waiting);
      lane.turn.wait(lock, [&] { return over_ || lane.state == State::running; });
      meter.jobs = lane.jobs;
    }
    for (JournalEntry* entry = meter.entry; entry != outer_.entry; entry = entry->parent()) entry->resume();
    if (over_) throw Overtaken();
  }

  void report(Lane& lane, State state) {
    lane.favour = this_thread_meter().favour;
    lane.position += static_cast<double>(effort_spent() - lane.spent) / (lane.runner->pace.share * lane.favour);
    lane.spent = effort_spent();
    lane.state = state;
    reported_.notify_one();
  }

  void stop() {
    {
      const std::lock_guard lock(mutex_);
      over_ = true;
      for (Lane& lane : lanes_) lane.turn.notify_one();
    }
    for (Lane& lane : lanes_) lane.thread.reset();
  }

  const int jobs_;
  const Meter outer_;  // of the calling thread, at the start
  const Work shortest_slice_ = tuned_work<"race.shortest_slice">();
  std::mutex mutex_;
  std::condition_variable reported_;
  std::atomic<bool> over_ = false;
  std::deque<Lane> lanes_;
};

}  // namespace

std::optional<std::size_t> index_of_winner(std::span<const Runner> runners, int jobs) {
  struct Restore {
    int jobs = this_thread_meter().jobs;
    double favour = this_thread_meter().favour;
    ~Restore() {
      this_thread_meter().jobs = jobs;
      this_thread_meter().favour = favour;
    }
  } const restore;
  if (runners.size() != 1) return Race(runners, jobs).run();
  this_thread_meter().jobs = std::max(jobs, 1);
  return wins_on_record(runners.front()) ? std::optional<std::size_t>(0) : std::nullopt;
}

int spare_jobs() { return this_thread_meter().jobs; }

void favour_this_attempt(double factor) { this_thread_meter().favour *= factor; }

// A race that nobody wins: its runners share the indices.
void parallel_for(std::size_t count, int jobs, const std::function<void(std::size_t, int)>& body) {
  std::atomic<std::size_t> next = 0;
  std::vector<Runner> workers;
  for (int worker = 0; worker < std::max(jobs, 1) && worker < count; ++worker) {
    workers.push_back({"", [&, worker] {
                         for (std::size_t index = next++; index < count; index = next++) body(index, worker);
                         return false;
                       }});
  }
  index_of_winner(workers, jobs);
}

}  // namespace thom
