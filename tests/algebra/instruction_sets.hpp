#pragma once

#include <gtest/gtest.h>

#include "algebra/modular/kernels.hpp"
#include "runtime/tuning.hpp"

namespace thom {

// Runs the task with the portable kernels, and then with each set that this machine has, the fastest last.
template <class Task>
void for_each_instruction_set(Task task) {
  const double before = tuned<"modular.instruction_set">();
  for (std::size_t set = 0; set < available_kernels().size(); ++set) {
    tune("modular.instruction_set", static_cast<double>(set));
    SCOPED_TRACE(kernels().name);
    task();
  }
  tune("modular.instruction_set", before);
}

}  // namespace thom
