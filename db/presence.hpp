// A connection to a file with a write-ahead log holds two POSIX locks for as long as it is open. They tell others that
// the log is in use, and that it must not be deleted. But a process loses all its POSIX locks on a file when it closes
// any descriptor of it, as a program does that copies the file or opens it with another SQLite ("How To Corrupt An
// SQLite Database File", 2.2). So these two are held a second time, as locks of an open file description, which
// nothing else in the process can release.
#pragma once

#include <string>
#include <vector>

namespace thom::sqlite {

class Presence {
 public:
  Presence() = default;
  ~Presence();  // must come after the connection's
  Presence(Presence&&) = default;

  // Once the connection has read from the file, whose full name this is.
  void announce(const std::string& path);
  // Before the connection is closed, which could not otherwise tell that it is the last.
  void withdraw() const;

 private:
  std::vector<int> descriptors_;
};

}  // namespace thom::sqlite
