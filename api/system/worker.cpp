#include "api/system/worker.hpp"

#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstring>
#include <utility>

#include "api/system/descriptor.hpp"
#include "api/system/machine.hpp"
#include "api/system/stopwatch.hpp"
#include "api/system/worker_side.hpp"

namespace thom {
namespace {

using Cause = Error::Cause;

constexpr int check_milliseconds = 10;  // between looks at the limits; a result is seen at once
constexpr double progress_seconds = 0.1;
constexpr double long_run_seconds = 0.1;
// How long a worker has for its last messages. It rarely needs a millisecond.
constexpr double seconds_for_journal = 0.15;
constexpr double seconds_for_fallback = 0.5;

// A child process that does not outlive this object.
class Child {
 public:
  explicit Child(pid_t id) : id_(id) {}
  ~Child() { end(); }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  // Its wait status.
  int end() {
    int status = 0;
    if (id_ > 0) {
      kill(id_, SIGKILL);
      TEMP_FAILURE_RETRY(waitpid(id_, &status, 0));
    }
    id_ = 0;
    return status;
  }

 private:
  pid_t id_;
};

class Inbox {
 public:
  // Waits a moment for messages. False once the worker has gone.
  bool receive(int socket) {
    pollfd waiting{socket, POLLIN, 0};
    if (poll(&waiting, 1, check_milliseconds) <= 0) return true;
    if (!read_some(socket, pending_)) return false;
    MessageHeader header{};
    while (pending_.size() >= sizeof header) {
      std::memcpy(&header, pending_.data(), sizeof header);
      if (pending_.size() < sizeof header + header.size) break;
      take(header, pending_.substr(sizeof header, header.size));
      pending_.erase(0, sizeof header + header.size);
    }
    return true;
  }

  bool is_complete() const { return result || error || has_said_all_; }

  std::string phase = "working";
  std::string statistics, busiest;
  std::optional<Strings> result, fallback;
  std::optional<Error> error;

 private:
  void take(const MessageHeader& header, std::string body) {
    using Kind = MessageHeader::Kind;
    switch (header.kind) {
      case Kind::phase: phase = std::move(body); break;
      case Kind::statistics: statistics = std::move(body); break;
      case Kind::busiest: busiest = std::move(body); break;
      case Kind::part: parts_.push_back(std::move(body)); break;
      case Kind::done: result = std::exchange(parts_, {}); break;
      case Kind::fallen_back: fallback = std::exchange(parts_, {}); break;
      case Kind::failed: error.emplace(header.cause, body); break;
      case Kind::nothing_more: has_said_all_ = true; break;
    }
  }

  std::string pending_;
  Strings parts_;
  bool has_said_all_ = false;
};

// The cause of a worker's death, from its wait status and its last words.
Error post_mortem(int status, int log) {
  lseek(log, 0, SEEK_SET);
  std::string words;
  read_some(log, words);
  std::ranges::replace(words, '\n', ' ');
  words.erase(words.find_last_not_of(' ') + 1);
  // As FLINT, GMP and the C++ library put it.
  for (const char* sign : {"Unable to allocate", "Cannot allocate", "Cannot reallocate", "bad_alloc"}) {
    if (words.find(sign) != std::string::npos) return out_of_memory();
  }
  std::string cause = "the worker process ended without an answer";
  if (WIFSIGNALED(status)) cause += std::string(" (") + strsignal(WTERMSIG(status)) + ")";
  return {Cause::fault, words.empty() ? cause : cause + ": " + words};
}

Error cannot_start() {
  return {errno == ENOMEM ? Cause::memout : Cause::fault, "cannot start a worker process: " + system_error_text()};
}

// The parent's side of a worker that has been started.
class Overseer {
 public:
  Overseer(pid_t worker, int socket, int log, long inherited_megabytes, const Limits& limits,
           const Oversight& oversight)
      : worker_(worker),
        child_(worker),
        socket_(socket),
        log_(log),
        inherited_megabytes_(inherited_megabytes),
        limits_(limits),
        oversight_(oversight) {}

  // Until the worker has ended or must be ended, or so long.
  void wait(double seconds) {
    const Pause pause;
    while (!is_over() && stopwatch_.seconds() < seconds) {
      if (!inbox_.receive(socket_)) inbox_.error = post_mortem(child_.end(), log_);
      if (!inbox_.result) stop_ = reached_limit();
      if (oversight_.progress && stopwatch_.seconds() >= next_progress_) {
        oversight_.progress(inbox_.phase);
        next_progress_ = stopwatch_.seconds() + progress_seconds;
      }
    }
    if (stop_) hear_last_messages();
    if (is_over()) child_.end();
  }

  bool is_over() const { return stop_ || inbox_.is_complete(); }

  WorkerOutcome outcome() {
    if (oversight_.on_statistics) oversight_.on_statistics(inbox_.statistics);
    if (stop_ == Cause::interrupted) throw interruption();
    if (inbox_.result) return {std::move(*inbox_.result)};
    if (!stop_ && !is_limit(inbox_.error.value())) throw Error(*inbox_.error);
    if (inbox_.fallback) return {std::move(*inbox_.fallback), limit_error("")};
    throw limit_error(inbox_.busiest + (oversight_.advice.empty() ? "" : "; " + oversight_.advice));
  }

 private:
  std::optional<Cause> reached_limit() {
    if (limits_.is_cancelled()) return Cause::interrupted;
    if (inbox_.error) return std::nullopt;
    const double seconds = stopwatch_.seconds();
    if (limits_.seconds > 0 && seconds >= limits_.seconds) return Cause::timeout;
    if (seconds < next_memory_check_) return std::nullopt;
    next_memory_check_ = seconds + check_milliseconds / 1000.0;
    if (limits_.megabytes == 0) limits_.megabytes = default_megabytes();
    if (resident_megabytes(worker_) - inherited_megabytes_ > limits_.megabytes) return Cause::memout;
    return std::nullopt;
  }

  void hear_last_messages() {
    const bool is_interrupted = stop_ == Cause::interrupted;
    if (is_interrupted && !oversight_.on_statistics) return;
    const LastRequest request = is_interrupted ? LastRequest::journal : LastRequest::journal_and_fallback;
    send(socket_, &request, 1, MSG_NOSIGNAL | MSG_DONTWAIT);
    const double patience = is_interrupted ? seconds_for_journal : seconds_for_fallback;
    const Stopwatch waiting;
    while (!inbox_.is_complete() && waiting.seconds() < patience && inbox_.receive(socket_)) continue;
  }

  Error limit_error(const std::string& explanation) const {
    if (!stop_) return inbox_.error.value();
    return stop_ == Cause::timeout ? time_limit(explanation) : memory_limit(limits_.megabytes, "");
  }

  pid_t worker_;
  Child child_;
  int socket_, log_;
  long inherited_megabytes_;
  Limits limits_;
  const Oversight& oversight_;
  Stopwatch stopwatch_;
  double next_memory_check_ = check_milliseconds / 1000.0;
  double next_progress_ = progress_seconds;
  Inbox inbox_;
  std::optional<Cause> stop_;  // why the worker must be ended
};

}  // namespace

WorkerOutcome oversee_worker(const WorkerTask& task, const Limits& limits, const Oversight& oversight) {
  if (!environment("THOM_NO_FORK").empty()) return {work_in_place(task, oversight)};
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) throw cannot_start();
  const Descriptor to_worker(ends[0]);
  Descriptor to_parent(ends[1]);
  const Descriptor log(memfd_create("thom", MFD_CLOEXEC));
  if (log.number() < 0) throw cannot_start();

  // A fork starts out with its parent's pages, which are not the query's doing. Other threads may take or free memory
  // at any moment, so the larger of the figures before and after it is taken, and what they do later is of no account.
  const pid_t parent = getpid();
  const long resident_before = resident_megabytes(parent);
  const pid_t id = fork();
  if (id < 0) throw cannot_start();
  if (id == 0) become_worker(parent, to_parent.number(), log.number(), task, oversight);
  to_parent.close();

  const long inherited = std::max(resident_before, resident_megabytes(parent));
  Overseer overseer(id, to_worker.number(), log.number(), inherited, limits, oversight);
  overseer.wait(long_run_seconds);
  if (!overseer.is_over()) {
    if (oversight.on_long_run) oversight.on_long_run();
    overseer.wait(HUGE_VAL);
  }
  return overseer.outcome();
}

}  // namespace thom
