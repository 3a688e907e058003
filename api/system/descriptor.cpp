#include "api/system/descriptor.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace thom {

void Descriptor::close() {
  if (number_ >= 0) ::close(number_);
  number_ = -1;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = TEMP_FAILURE_RETRY(write(descriptor, bytes.data(), bytes.size()));
    if (written < 0) return false;
    bytes.remove_prefix(written);
  }
  return true;
}

bool read_some(int descriptor, std::string& bytes) {
  std::array<char, 4096> block;
  const ssize_t count = TEMP_FAILURE_RETRY(read(descriptor, block.data(), block.size()));
  if (count < 0) return false;
  bytes.append(block.data(), count);
  return count > 0;
}

std::string system_error_text() { return std::generic_category().message(errno); }

}  // namespace thom
