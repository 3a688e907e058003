#include "api/system/machine.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace thom {
namespace {

// A folder that stands for both /proc/self and the mounted hierarchies.
class ControlGroups : public testing::Test {
 protected:
  ~ControlGroups() override { std::filesystem::remove_all(folder); }

  void put(const std::string& name, const std::string& text) const {
    make_folders_for(folder + "/" + name);
    std::ofstream(folder + "/" + name) << text << '\n';
  }
  static std::string bytes(long megabytes) { return std::to_string(megabytes << 20); }

  const std::string folder = testing::TempDir() + "thom-groups-" + std::to_string(getpid());
};

TEST_F(ControlGroups, FindsTheLimitOfAJobAboveItsTask) {
  put("mountinfo",
      "1 0 8:1 / / rw - ext4 /dev/sda1 rw\n30 1 0:26 / " + folder + "/all rw shared:4 - cgroup2 cgroup2 rw");
  put("cgroup", "0::/slurm/job_7/step_0");
  put("all/slurm/job_7/step_0/memory.max", "max");
  EXPECT_EQ(control_group_megabytes(folder), std::nullopt);
  put("all/slurm/job_7/memory.max", bytes(300));
  put("all/slurm/job_8/memory.max", bytes(100));
  put("all/slurm/memory.max", bytes(9000));
  EXPECT_EQ(control_group_megabytes(folder), 300);
}

TEST_F(ControlGroups, ReadsTheFirstVersionFromInsideAContainer) {
  put("mountinfo", "31 1 0:27 /box " + folder + "/cpu rw - cgroup cgroup rw,cpu\n32 1 0:28 /box " + folder +
                       "/memory rw - cgroup cgroup rw,memory");
  put("cgroup", "5:cpu:/box/other\n4:memory:/box/job\n0::/");
  put("memory/memory.limit_in_bytes", bytes(500));
  put("memory/other/memory.limit_in_bytes", bytes(100));
  EXPECT_EQ(control_group_megabytes(folder), 500);
  put("memory/job/memory.limit_in_bytes", bytes(200));
  EXPECT_EQ(control_group_megabytes(folder), 200);
}

}  // namespace
}  // namespace thom
