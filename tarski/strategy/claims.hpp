#pragma once

#include <algorithm>
#include <mutex>
#include <vector>

namespace thom {

// Lets an attempt retire when another has already taken up the same task.
template <class Task>
class Claims {
 public:
  bool claim(const Task& task) {
    const std::lock_guard lock(mutex_);
    if (std::ranges::find(tasks_, task) != tasks_.end()) return false;
    tasks_.push_back(task);
    return true;
  }

 private:
  std::mutex mutex_;
  std::vector<Task> tasks_;
};

}  // namespace thom
