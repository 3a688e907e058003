#include "api/system/machine.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace thom {
namespace {

constexpr int megabyte_shift = 20;

long megabytes_of(long pages) { return (pages * sysconf(_SC_PAGESIZE)) >> megabyte_shift; }

bool lists_memory(const std::string& list) { return ("," + list + ",").find(",memory,") != std::string::npos; }

// The path of the process's group in the hierarchy of version 2, or in that of version 1 which has memory.
std::optional<std::string> own_group(const std::string& process_folder, bool is_version_2) {
  std::ifstream groups(process_folder + "/cgroup");
  for (std::string number, controllers, path;
       std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);) {
    if (is_version_2 ? controllers.empty() : lists_memory(controllers)) return path;
  }
  return std::nullopt;
}

// The files that may hold a limit, from the process's own groups up to the roots that are mounted.
std::vector<std::string> limit_files(const std::string& process_folder) {
  std::vector<std::string> files;
  std::ifstream mounts(process_folder + "/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    const std::size_t dash = line.find(" - cgroup");
    if (dash == std::string::npos) continue;
    std::string unused, root, mount_point, type, options;
    std::istringstream(line) >> unused >> unused >> unused >> root >> mount_point;
    std::istringstream(line.substr(dash)) >> unused >> type >> unused >> options;
    const bool is_version_2 = type == "cgroup2";
    if (!is_version_2 && !lists_memory(options)) continue;
    std::string group = own_group(process_folder, is_version_2).value_or("");
    // A container sees only its own part of the hierarchy.
    if (root != "/") group = group.starts_with(root) ? group.substr(root.size()) : "";
    while (true) {
      files.push_back(mount_point + group + (is_version_2 ? "/memory.max" : "/memory.limit_in_bytes"));
      if (!group.starts_with('/')) break;
      group.erase(group.rfind('/'));
    }
  }
  return files;
}

}  // namespace

int available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

std::optional<long> control_group_megabytes(const std::string& process_folder) {
  std::optional<long> tightest;
  for (const std::string& file : limit_files(process_folder)) {
    long bytes = 0;
    if (std::ifstream(file) >> bytes) tightest = std::min(tightest.value_or(bytes), bytes >> megabyte_shift);
  }
  return tightest;
}

long default_megabytes() {
  const long installed = megabytes_of(sysconf(_SC_PHYS_PAGES));
  return std::min(installed, control_group_megabytes("/proc/self").value_or(installed)) * 4 / 5;
}

long resident_megabytes(pid_t process) {
  long mapped = 0;
  long resident = 0;
  long from_files = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped >> resident >> from_files;
  return megabytes_of(resident - from_files);
}

long megabytes_touched_by_this_thread() {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return megabytes_of(usage.ru_minflt);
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
