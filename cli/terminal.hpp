// Standard output, standard error and Ctrl-C.
#pragma once

#include <atomic>
#include <string>
#include <string_view>

namespace thom::cli {

// To stdout, unbuffered. Throws an OutputError if it is full or closed.
void print(std::string_view text);
void print_line(std::string_view text);
// To stdout for "-". Throws an OutputError too.
void write_file(const std::string& path, std::string_view text);

// Ends the program, where an Error might end only a query.
struct OutputError {
  std::string message;
};

// To stderr: the text as it is, or a line that begins with "thom: " or "thom: warning: ".
void print_aside(std::string_view text);
void complain(std::string_view message);
void warn(std::string_view message);

// A line on a terminal's stderr, which any other output wipes.
bool has_progress_line();
void show_status(const std::string& line);
void show_progress(std::string_view phase);  // with the time, once it has been called for a while
void clear_progress();

// Ctrl-C sets the flag, which ends a worker. Unless the program is to survive it, it exits soon after in any case.
enum class OnInterrupt { exit, survive };
void handle_signals(OnInterrupt on_interrupt);
std::atomic<bool>& interrupt_flag();
// From now on SIGTERM and SIGHUP act as Ctrl-C does, so that the cache is closed in good order.
void catch_termination();
// Ends the program with this status, or by the signal that catch_termination() has held back.
[[noreturn]] void leave(int status);
// Whether the terminal's signals may go to this thread. They must interrupt the one that reads from it.
void receive_signals(bool wanted);

inline constexpr int interrupted_status = 130;

}  // namespace thom::cli
