#include "api/system/machine.hpp"

#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>

namespace thom {
namespace {

constexpr int megabyte_shift = 20;

long megabytes_of(long pages) { return (pages * sysconf(_SC_PAGESIZE)) >> megabyte_shift; }

}  // namespace

int available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

long default_megabytes() {
  long megabytes = megabytes_of(sysconf(_SC_PHYS_PAGES));
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    long bytes = 0;
    if (std::ifstream(path) >> bytes) megabytes = std::min(megabytes, bytes >> megabyte_shift);
  }
  return megabytes * 4 / 5;
}

long resident_megabytes(pid_t process) {
  long mapped = 0;
  long resident = 0;
  long from_files = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped >> resident >> from_files;
  return megabytes_of(resident - from_files);
}

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string user_file(const char* variable, const std::string& below_home, const std::string& name) {
  std::string folder = environment(variable);
  if (!folder.starts_with('/')) {
    const std::string home = environment("HOME");
    if (home.empty()) return "";
    folder = home + "/" + below_home;
  }
  return folder + "/thom/" + name;
}

void make_folders_for(const std::string& path) {
  for (auto slash = path.find('/', 1); slash != std::string::npos; slash = path.find('/', slash + 1)) {
    mkdir(path.substr(0, slash).c_str(), S_IRWXU);
  }
}

}  // namespace thom
