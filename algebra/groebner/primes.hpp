#pragma once

#include "algebra/modular/kernels.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"

namespace thom::groebner {

// Hands out each prime once, so that a computation gets past any that are unlucky.
class PrimeSupply {
 public:
  using Batch = std::vector<PrimeField>;  // one for each lane

  PrimeField next() { return PrimeField::number(used_++); }
  std::vector<Batch> next_batches(std::size_t count) {
    charge(static_cast<Work>(count * lane_count) * 300);
    std::vector<Batch> batches;
    for (; batches.size() < count; used_ += lane_count) batches.push_back(fields_from(used_, lane_count));
    return batches;
  }

 private:
  std::size_t used_ = 0;
};

// The threads to use for batches that cost this much each.
inline int jobs_for_batches(Work work) { return work < tuned_work<"modular.least_for_threads">() ? 1 : spare_jobs(); }

}  // namespace thom::groebner
