#include "runtime/effort.hpp"

#include <algorithm>
#include <utility>

#include "runtime/meter.hpp"

namespace thom {
namespace {

thread_local Meter meter;

}  // namespace

Meter& this_thread_meter() { return meter; }
Work effort_spent() { return meter.spent; }

void charge(Work cost) {
  Meter& own = meter;
  own.spent += cost;
  if (own.spent > own.limit) {
    own.spent = std::max(own.spent - cost, own.limit);  // refused work is not done
    throw OutOfEffort();
  }
  if (own.spent > own.checkpoint) (*own.at_checkpoint)(own);
}

void charge_estimate(double cost) { charge(static_cast<Work>(std::min(cost, 1e14))); }

bool finishes_within(Work limit, const std::function<void()>& task) {
  struct Restore {
    Work outer;
    ~Restore() { meter.limit = outer; }
  } const restore{meter.limit};
  const Work own = meter.spent + std::min(limit, unlimited_work);
  meter.limit = std::min(own, restore.outer);
  try {
    task();
    return true;
  } catch (const OutOfEffort&) {
    if (own >= restore.outer) throw;
    return false;
  }
}

}  // namespace thom
