#include "runtime/race.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <limits>
#include <mutex>
#include <utility>

#include "runtime/meter.hpp"
#include "runtime/thread.hpp"

namespace thom {
namespace {

constexpr Work shortest_slice = millisecond;
constexpr Work longest_slice = 40 * millisecond;

using Clock = std::chrono::steady_clock;

// Unwinds an attempt that has lost.
struct Overtaken {};

// The calling thread hands out slices and pays for them; each runner reports back when its slice is used up.
class Race {
 public:
  Race(std::span<const Attempt> attempts, int jobs) : jobs_(std::max(jobs, 1)) {
    for (const Attempt& attempt : attempts) {
      runners_.emplace_back().attempt = &attempt;
      runners_.back().position = static_cast<double>(attempt.delay);
    }
  }
  Race(const Race&) = delete;
  ~Race() { stop(); }

  RaceResult run() {
    RaceResult result;
    result.winner = schedule();
    stop();
    for (const Runner& runner : runners_) {
      if (!runner.started) continue;
      const double seconds = std::chrono::duration<double>(runner.time).count();
      result.records.push_back({runner.attempt->name, runner.outcome, runner.done, seconds});
    }
    return result;
  }

 private:
  enum class State { waiting, running, finished };
  struct Runner {
    const Attempt* attempt = nullptr;
    State state = State::waiting;
    bool started = false;
    Work spent = 0;  // with the step that it waits to take
    Work done = 0;   // paid for
    Work granted = 0;
    double position = 0;  // the runner that is furthest behind goes next
    double favour = 1;
    Clock::duration time{};
    Clock::time_point resumed;
    AttemptRecord::Outcome outcome = AttemptRecord::Outcome::overtaken;
    std::exception_ptr error;
    std::condition_variable turn;
    std::optional<Thread> thread;
  };

  std::optional<std::size_t> schedule() {
    std::unique_lock lock(mutex_);
    for (;;) {
      int running = 0;
      double hindmost = std::numeric_limits<double>::infinity();  // of those that run
      Runner* next = nullptr;
      for (std::size_t i = 0; i < runners_.size(); ++i) {
        Runner& runner = runners_[i];
        if (runner.error) std::rethrow_exception(runner.error);
        if (runner.outcome == AttemptRecord::Outcome::won) return i;
        running += runner.state == State::running ? 1 : 0;
        if (runner.state == State::running) hindmost = std::min(hindmost, runner.position);
        if (runner.state == State::waiting && (next == nullptr || runner.position < next->position)) next = &runner;
      }
      if (next == nullptr && running == 0) return std::nullopt;
      // Inside another race the cores are already taken, and more threads would only slow a favoured runner.
      const bool is_nested = this_thread_meter().at_checkpoint != nullptr;
      const bool has_favourite = std::ranges::any_of(
          runners_, [](const Runner& runner) { return runner.favour > 1 && runner.state != State::finished; });
      const int jobs = is_nested && has_favourite ? 1 : jobs_;
      if (next == nullptr || running >= jobs || (!next->started && next->position > hindmost)) {
        reported_.wait(lock);
        continue;
      }
      const Work owed = next->spent - std::exchange(next->done, next->spent);
      this_thread_meter().favour = std::max(this_thread_meter().favour, next->favour);
      lock.unlock();
      charge(owed);
      lock.lock();
      resume(*next);
    }
  }

  void resume(Runner& runner) {
    runner.granted = runner.spent + std::clamp(runner.spent / 4, shortest_slice, longest_slice);
    runner.state = State::running;
    runner.resumed = Clock::now();
    if (std::exchange(runner.started, true)) {
      runner.turn.notify_one();
    } else {
      runner.thread.emplace(Thread::Stack::ordinary,
                            [this, &runner, granted = runner.granted] { compete(runner, granted); });
    }
  }

  void compete(Runner& runner, Work first_slice) {
    std::function<void(Meter&)> take_turns = [&](Meter& meter) {
      if (over_) throw Overtaken();
      if (meter.spent > runner.granted) {
        std::unique_lock lock(mutex_);
        report(runner, State::waiting);
        runner.turn.wait(lock, [&] { return over_ || runner.state == State::running; });
        runner.resumed = Clock::now();
        if (over_) throw Overtaken();
      }
      meter.checkpoint = std::min(runner.granted, meter.spent + shortest_slice / 4);
    };
    this_thread_meter() = {.checkpoint = first_slice / 4, .at_checkpoint = &take_turns};
    auto outcome = AttemptRecord::Outcome::overtaken;
    std::exception_ptr error;
    try {
      outcome = runner.attempt->run() ? AttemptRecord::Outcome::won : AttemptRecord::Outcome::gave_up;
    } catch (const Overtaken&) {
      outcome = AttemptRecord::Outcome::overtaken;
    } catch (...) {
      error = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    report(runner, State::finished);
    if (outcome != AttemptRecord::Outcome::overtaken) runner.done = runner.spent;
    if (over_) return;
    runner.outcome = outcome;
    runner.error = error;
  }

  void report(Runner& runner, State state) {
    runner.favour = this_thread_meter().favour;
    runner.position += static_cast<double>(effort_spent() - runner.spent) / (runner.attempt->share * runner.favour);
    runner.spent = effort_spent();
    runner.time += Clock::now() - runner.resumed;
    runner.state = state;
    reported_.notify_one();
  }

  void stop() {
    {
      const std::lock_guard lock(mutex_);
      over_ = true;
      for (Runner& runner : runners_) runner.turn.notify_one();
    }
    for (Runner& runner : runners_) runner.thread.reset();
  }

  const int jobs_;
  std::mutex mutex_;
  std::condition_variable reported_;
  std::atomic<bool> over_ = false;
  std::deque<Runner> runners_;
};

RaceResult run_alone(const Attempt& attempt) {
  const auto start = Clock::now();
  const Work before = effort_spent();
  const bool won = attempt.run();
  const AttemptRecord record{attempt.name, won ? AttemptRecord::Outcome::won : AttemptRecord::Outcome::gave_up,
                             effort_spent() - before, std::chrono::duration<double>(Clock::now() - start).count()};
  return {won ? std::optional<std::size_t>(0) : std::nullopt, {record}};
}

}  // namespace

RaceResult race(std::span<const Attempt> attempts, int jobs) {
  if (attempts.size() == 1) return run_alone(attempts.front());
  return Race(attempts, jobs).run();
}

void favour_this_attempt(double factor) { this_thread_meter().favour *= factor; }

// A race that nobody wins: its runners share the indices.
void parallel_for(std::size_t count, int jobs, const std::function<void(std::size_t, int)>& body) {
  std::atomic<std::size_t> next = 0;
  std::vector<Attempt> workers;
  for (int worker = 0; worker < std::max(jobs, 1) && worker < count; ++worker) {
    workers.push_back({"", [&, worker] {
                         for (std::size_t index = next++; index < count; index = next++) body(index, worker);
                         return false;
                       }});
  }
  race(workers, jobs);
}

}  // namespace thom
