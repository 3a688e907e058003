#include "db/presence.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <mutex>
#include <utility>

namespace thom::sqlite {
namespace {

// The bytes that SQLite locks are part of its file format.
struct Range {
  const char* ending;  // of the file's name
  off_t start, length;
};
constexpr Range held_while_open[] = {{"", 0x40000002, 510}, {"-shm", 128, 1}};

void set_lock(int descriptor, short type, off_t start, off_t length) {
  const struct flock lock = {.l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = length};
  fcntl(descriptor, F_OFD_SETLK, &lock);
}

// A lock that is left may belong to the program around thom, and closing the file would release it.
bool close_unless_locked(int descriptor) {
  struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
  if (fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK) return false;
  close(descriptor);
  return true;
}

bool is_file_at(int descriptor, const std::string& path) {
  struct stat held {
  }, named{};
  return fstat(descriptor, &held) == 0 && stat(path.c_str(), &named) == 0 && held.st_dev == named.st_dev &&
         held.st_ino == named.st_ino;
}

// The descriptors that could not be closed yet. They outlive every connection, also at the end of the program.
struct Leftovers {
  std::mutex mutex;
  std::vector<int> descriptors;
  pid_t owner = getpid();
};

Leftovers& leftovers() {
  static auto* const all = new Leftovers;
  return *all;
}

// A descriptor of the file: one that was left over, so that they do not pile up, or else a new one.
int descriptor_for(const std::string& path) {
  const std::lock_guard lock(leftovers().mutex);
  std::vector<int>& spare = leftovers().descriptors;
  // A fork shares these descriptions, and so their locks, with its parent. It must leave them alone.
  if (std::exchange(leftovers().owner, getpid()) != getpid()) spare.clear();
  for (auto each = spare.begin(); each != spare.end(); ++each) {
    if (!is_file_at(*each, path)) continue;
    const int found = *each;
    spare.erase(each);
    return found;
  }
  return open(path.c_str(), O_RDONLY | O_CLOEXEC);
}

}  // namespace

void Presence::announce(const std::string& path) {
  for (const Range& range : held_while_open) {
    const int descriptor = descriptor_for(path + range.ending);
    if (descriptor < 0) continue;
    descriptors_.push_back(descriptor);
    set_lock(descriptor, F_RDLCK, range.start, range.length);
  }
}

void Presence::withdraw() const {
  for (const int descriptor : descriptors_) set_lock(descriptor, F_UNLCK, 0, 0);
}

Presence::~Presence() {
  if (descriptors_.empty()) return;
  const std::lock_guard lock(leftovers().mutex);
  std::vector<int>& spare = leftovers().descriptors;
  spare.insert(spare.end(), descriptors_.begin(), descriptors_.end());
  std::erase_if(spare, close_unless_locked);
}

}  // namespace thom::sqlite
