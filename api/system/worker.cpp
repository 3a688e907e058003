#include "api/system/worker.hpp"

#include <fcntl.h>
#include <poll.h>
#include <stdio_ext.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <mutex>

#include "api/system/descriptor.hpp"
#include "api/system/machine.hpp"
#include "api/system/stopwatch.hpp"

namespace thom {
namespace {

using Cause = Error::Cause;

constexpr int check_milliseconds = 10;  // between looks at the limits; a result is seen at once
constexpr double progress_seconds = 0.1;

constinit std::mutex turn_mutex;
constinit thread_local bool has_turn = false;

// Lets other threads have their turn.
class Pause {
 public:
  Pause() {
    if (has_turn) turn_mutex.unlock();
  }
  ~Pause() {
    if (has_turn) turn_mutex.lock();
  }
  Pause(const Pause&) = delete;
  Pause& operator=(const Pause&) = delete;
};

// The worker sends messages down a pipe, each a header and then `size` bytes.
struct Header {
  enum class Kind { phase, part, done, failed };
  Kind kind;
  Cause cause;  // if it failed
  std::size_t size;
};

std::string message(Header::Kind kind, std::string_view body, Cause cause = Cause::fault) {
  const Header header{kind, cause, body.size()};
  return std::string(reinterpret_cast<const char*>(&header), sizeof header).append(body);
}

// ---- The worker's side

constexpr int channel = 3;

// Cuts the worker loose from its parent's files and handlers. What the libraries print goes to `log`.
void isolate(pid_t parent, int pipe, int log) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  signal(SIGINT, SIG_IGN);  // a terminal sends it to both, and the parent decides
  for (const int fatal : {SIGTERM, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL}) signal(fatal, SIG_DFL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);

  // Either may have one of the low numbers that it is about to be given.
  pipe = fcntl(pipe, F_DUPFD, channel + 1);
  log = fcntl(log, F_DUPFD, channel + 1);
  dup2(log, STDOUT_FILENO);
  dup2(log, STDERR_FILENO);
  dup2(pipe, channel);
  closefrom(channel + 1);
  __fpurge(stdout);
  setvbuf(stdout, nullptr, _IONBF, 0);
}

[[noreturn]] void work(const WorkerTask& task, bool report_phases) {
  std::mutex sending;
  const ProgressSink send_phase = [&](std::string_view phase) {
    const std::lock_guard lock(sending);
    write_all(channel, message(Header::Kind::phase, phase));
  };
  std::string reply;
  try {
    for (const std::string& part : task(report_phases ? send_phase : ProgressSink())) {
      reply += message(Header::Kind::part, part);
    }
    reply += message(Header::Kind::done, "");
  } catch (...) {
    const Error error = current_error();
    reply = message(Header::Kind::failed, error.what(), error.cause());
  }
  write_all(channel, reply);
  _exit(0);
}

// ---- The parent's side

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
  // False once the worker has gone. Throws the worker's error.
  bool receive(int pipe) {
    if (!read_some(pipe, pending_)) return false;
    Header header{};
    while (pending_.size() >= sizeof header) {
      std::memcpy(&header, pending_.data(), sizeof header);
      if (pending_.size() < sizeof header + header.size) break;
      std::string body = pending_.substr(sizeof header, header.size);
      pending_.erase(0, sizeof header + header.size);
      switch (header.kind) {
        case Header::Kind::phase: phase = std::move(body); break;
        case Header::Kind::part: parts.push_back(std::move(body)); break;
        case Header::Kind::done: done = true; break;
        case Header::Kind::failed: throw Error(header.cause, body);
      }
    }
    return true;
  }

  std::string phase = "working";
  Strings parts;
  bool done = false;

 private:
  std::string pending_;
};

class LimitWatch {
 public:
  LimitWatch(const Limits& limits, pid_t worker) : limits_(limits), worker_(worker) {}

  void check(double seconds) {
    if (limits_.cancel != nullptr && *limits_.cancel) throw Error(Cause::interrupted, "interrupted");
    if (limits_.seconds > 0 && seconds >= limits_.seconds) throw Error(Cause::timeout, "the time limit was reached");
    if (seconds < next_memory_check_) return;
    next_memory_check_ = seconds + check_milliseconds / 1000.0;
    if (limits_.megabytes == 0) limits_.megabytes = default_megabytes();
    // A fork starts out with its parent's pages, which are not the query's doing.
    if (resident_megabytes(worker_) - resident_megabytes(getpid()) > limits_.megabytes) {
      throw Error(Cause::memout, "the memory limit of " + std::to_string(limits_.megabytes) + " MB was reached");
    }
  }

 private:
  Limits limits_;
  pid_t worker_;
  double next_memory_check_ = check_milliseconds / 1000.0;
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

}  // namespace

Turn::Turn() {
  turn_mutex.lock();
  has_turn = true;
}

Turn::~Turn() {
  has_turn = false;
  turn_mutex.unlock();
}

Strings run_in_worker(const WorkerTask& task, const Limits& limits, const ProgressSink& progress) {
  if (!environment("THOM_NO_FORK").empty()) {
    try {
      return task({});
    } catch (...) {
      throw current_error();
    }
  }
  const Stopwatch stopwatch;
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) throw cannot_start();
  const Descriptor from_worker(ends[0]);
  Descriptor to_parent(ends[1]);
  const Descriptor log(memfd_create("thom", MFD_CLOEXEC));
  if (log.number() < 0) throw cannot_start();

  const pid_t parent = getpid();
  const pid_t id = fork();
  if (id < 0) throw cannot_start();
  if (id == 0) {
    isolate(parent, to_parent.number(), log.number());
    work(task, static_cast<bool>(progress));
  }
  to_parent.close();

  const Pause pause;
  Child child(id);
  LimitWatch watch(limits, id);
  Inbox inbox;
  double next_progress = progress_seconds;
  while (true) {
    pollfd waiting{from_worker.number(), POLLIN, 0};
    if (poll(&waiting, 1, check_milliseconds) > 0 && !inbox.receive(from_worker.number())) {
      throw post_mortem(child.end(), log.number());
    }
    if (inbox.done) return std::move(inbox.parts);
    const double seconds = stopwatch.seconds();
    watch.check(seconds);
    if (progress && seconds >= next_progress) {
      progress(inbox.phase);
      next_progress = seconds + progress_seconds;
    }
  }
}

}  // namespace thom
