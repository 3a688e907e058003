#include "cli/terminal.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <optional>

#include "api/output/json.hpp"
#include "api/system/descriptor.hpp"
#include "api/system/machine.hpp"
#include "api/system/stopwatch.hpp"

namespace thom::cli {
namespace {

constexpr double progress_delay_seconds = 0.4;
constexpr long grace_microseconds = 300'000;  // after Ctrl-C, for ending workers in good order
constexpr std::string_view wipe_line = "\r\x1b[K";

constinit std::atomic<bool> interrupted = false;
constinit std::atomic<int> held_signal = 0;
constinit std::optional<Stopwatch> progress_age;
constinit bool progress_is_shown = false;

void note_interrupt(int /*signal*/) { interrupted = true; }

void exit_soon(int received) {
  if (received != SIGINT) held_signal = received;
  if (interrupted.exchange(true)) return;
  signal(SIGALRM, [](int) { leave(interrupted_status); });
  const itimerval soon{{0, 0}, {0, grace_microseconds}};
  setitimer(ITIMER_REAL, &soon, nullptr);
}

}  // namespace

void print(std::string_view text) {
  clear_progress();
  if (!write_all(STDOUT_FILENO, text)) throw OutputError{"cannot write to standard output: " + system_error_text()};
}

void print_line(std::string_view text) { print(std::string(text) + "\n"); }

void write_file(const std::string& path, std::string_view text) {
  if (path == "-") return print(text);
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (file.number() < 0 || !write_all(file.number(), text)) {
    throw OutputError{"cannot write " + path + ": " + system_error_text()};
  }
}

void print_aside(std::string_view text) {
  clear_progress();
  write_all(STDERR_FILENO, text);
}

void complain(std::string_view message) { print_aside("thom: " + std::string(message) + "\n"); }

void warn(std::string_view message) { complain("warning: " + std::string(message)); }

bool has_progress_line() { return isatty(STDERR_FILENO) == 1 && environment("TERM") != "dumb"; }

void show_progress(std::string_view phase) {
  if (!progress_age) progress_age.emplace();
  const double seconds = progress_age->seconds();
  if (seconds >= progress_delay_seconds) show_status(fixed_point(seconds, 1) + " s  " + std::string(phase));
}

void show_status(const std::string& line) {
  winsize size{};
  const std::size_t width = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
  write_all(STDERR_FILENO, std::string(wipe_line) + line.substr(0, width - 1));
  progress_is_shown = true;
}

void clear_progress() {
  if (progress_is_shown) write_all(STDERR_FILENO, wipe_line);
  progress_is_shown = false;
  progress_age.reset();
}

void handle_signals(OnInterrupt on_interrupt) {
  struct sigaction action {};
  action.sa_handler = on_interrupt == OnInterrupt::exit ? exit_soon : note_interrupt;
  sigaction(SIGINT, &action, nullptr);
  // These become errors of the write that caused them.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
}

void catch_termination() {
  for (const int each : {SIGTERM, SIGHUP}) {
    if (signal(each, exit_soon) == SIG_IGN) signal(each, SIG_IGN);  // as under nohup
  }
}

void leave(int status) {
  if (held_signal != 0) {
    signal(held_signal, SIG_DFL);
    raise(held_signal);
  }
  _exit(status);
}

void receive_signals(bool wanted) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int each : {SIGINT, SIGWINCH, SIGCONT, SIGTSTP}) sigaddset(&signals, each);
  pthread_sigmask(wanted ? SIG_UNBLOCK : SIG_BLOCK, &signals, nullptr);
}

std::atomic<bool>& interrupt_flag() { return interrupted; }

}  // namespace thom::cli
