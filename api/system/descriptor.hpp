// Files by descriptor, where the cause of each error is known and nothing is buffered across a fork.
#pragma once

#include <string>
#include <string_view>

namespace thom {

// Owns an open file.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() { close(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }  // negative if it is not open
  void close();

 private:
  int number_;
};

// These leave the cause of an error in errno.
bool write_all(int descriptor, std::string_view bytes);
bool read_some(int descriptor, std::string& bytes);  // appends; false at the end of the file too

// The text for errno.
std::string system_error_text();

}  // namespace thom
