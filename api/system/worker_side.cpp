#include "api/system/worker_side.hpp"

#include <fcntl.h>
#include <stdio_ext.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <limits>
#include <mutex>

#include "api/system/descriptor.hpp"
#include "api/system/watch.hpp"
#include "runtime/journal.hpp"
#include "runtime/thread.hpp"
#include "runtime/trace.hpp"

namespace thom {
namespace {

constexpr int channel = 3;
constexpr int trace_channel = 4;  // the parent's standard error

// Cuts the worker loose from its parent's files, handlers and watch.
void isolate(pid_t parent, int socket, int log) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  signal(SIGINT, SIG_IGN);  // a terminal sends it to both, and the parent decides
  for (const int fatal : {SIGTERM, SIGHUP, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL}) {
    if (signal(fatal, SIG_DFL) == SIG_IGN && fatal == SIGHUP) signal(fatal, SIG_IGN);  // under nohup
  }
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);

  // Either may have one of the low numbers that it is about to be given.
  socket = fcntl(socket, F_DUPFD, trace_channel + 1);
  log = fcntl(log, F_DUPFD, trace_channel + 1);
  const bool is_tracing = traced_areas != 0;
  if (is_tracing) {
    dup2(STDERR_FILENO, trace_channel);
    set_trace_sink([](std::string_view line) { write_all(trace_channel, std::string(line) + "\n"); });
  }
  dup2(log, STDOUT_FILENO);
  dup2(log, STDERR_FILENO);
  dup2(socket, channel);
  closefrom((is_tracing ? trace_channel : channel) + 1);
  __fpurge(stdout);
  setvbuf(stdout, nullptr, _IONBF, 0);
  this_thread_meter() = {};
}

std::string framed(MessageHeader::Kind kind, std::string_view body = {}, Error::Cause cause = Error::Cause::fault) {
  const MessageHeader header{kind, cause, body.size()};
  return std::string(reinterpret_cast<const char*>(&header), sizeof header).append(body);
}

// Such as ", mostly in safe rewriting > covering, lifting".
std::string where_time_went(const Journal::Busiest& busiest) {
  std::string place;
  for (const std::string& attempt : busiest.attempts) place += (place.empty() ? "" : " > ") + attempt;
  if (!busiest.stage.empty()) place += (place.empty() ? "" : ", ") + busiest.stage;
  if (place.empty()) return "";
  return "; " + std::to_string(static_cast<int>(100 * busiest.share)) + "% of the time went into " + place;
}

class Worker {
 public:
  using Kind = MessageHeader::Kind;

  explicit Worker(const Oversight& oversight) : oversight_(oversight) {}

  [[noreturn]] void run(const WorkerTask& task) {
    const ProgressSink send_phase = [&](std::string_view phase) { send(framed(Kind::phase, phase)); };
    std::optional<Thread> listener;
    try {
      listener.emplace(Thread::Stack::ordinary, [this] { listen(); });
      const Strings result = task(oversight_.progress ? send_phase : ProgressSink());
      send(statistics() + parts_of(result) + framed(Kind::done));
    } catch (...) {
      const Error error = current_error();
      send(statistics() + (is_limit(error) ? fallback() : "") + framed(Kind::failed, error.what(), error.cause()));
    }
    _exit(0);
  }

  void set_fallback(std::function<Strings()> result) {
    const std::lock_guard lock(fallback_mutex_);
    fallback_ = std::move(result);
  }

 private:
  // The task may be deep in FLINT, so the parent's last request is served by a thread that does nothing else.
  void listen() {
    LastRequest request{};
    if (TEMP_FAILURE_RETRY(read(channel, &request, 1)) != 1) return;
    try {
      send(statistics() + framed(Kind::busiest, where_time_went(journal_.busiest())));
      send((request == LastRequest::journal_and_fallback ? fallback() : "") + framed(Kind::nothing_more));
    } catch (const std::bad_alloc&) {
      return;  // the parent does not wait for long
    }
  }

  void send(const std::string& messages) {
    const std::lock_guard lock(channel_mutex_);
    write_all(channel, messages);
  }

  static std::string parts_of(const Strings& result) {
    std::string messages;
    for (const std::string& part : result) messages += framed(Kind::part, part);
    return messages;
  }

  std::string statistics() const {
    return oversight_.on_statistics ? framed(Kind::statistics, journal_.report(oversight_.variable_name)) : "";
  }

  std::string fallback() {
    const std::lock_guard lock(fallback_mutex_);
    try {
      return fallback_ ? parts_of(fallback_()) + framed(Kind::fallen_back) : "";
    } catch (const std::exception&) {
      return "";  // then the limit is all that there is to report
    }
  }

  const Oversight& oversight_;
  Journal journal_;
  std::mutex channel_mutex_, fallback_mutex_;
  std::function<Strings()> fallback_;
};

constinit Worker* this_worker = nullptr;

}  // namespace

void become_worker(pid_t parent, int socket, int log, const WorkerTask& task, const Oversight& oversight) {
  // An exception must not unwind into the copy of the parent's code.
  try {
    isolate(parent, socket, log);
    Worker worker(oversight);
    this_worker = &worker;
    worker.run(task);
  } catch (...) {
    write_all(STDERR_FILENO, "bad_alloc");
  }
  _exit(1);
}

Strings work_in_place(const WorkerTask& task, const Oversight& oversight) {
  const Watch no_limits({.megabytes = std::numeric_limits<long>::max()});
  const Journal journal;
  try {
    Strings result = task({});
    if (oversight.on_statistics) oversight.on_statistics(journal.report(oversight.variable_name));
    return result;
  } catch (...) {
    throw current_error();
  }
}

void fall_back_on(std::function<Strings()> result) {
  if (this_worker != nullptr) this_worker->set_fallback(std::move(result));
}

}  // namespace thom
