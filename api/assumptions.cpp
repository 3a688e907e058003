#include "api/assumptions.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "db/record.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "tarski/decide.hpp"

namespace thom {
namespace {

// Most assumptions are signs and ranges, which one of a few small points meets. That spares them a worker.
bool holds_at_a_small_point(const Formula& assumption) {
  constexpr int trials = 24;
  const std::vector<Variable> variables = free_variables(assumption);
  std::minstd_rand random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat
  for (int trial = 0; trial < trials; ++trial) {
    Formula left = assumption;
    for (const Variable x : variables) {
      const long numerator = static_cast<long>(random() % 9) - (trial < trials / 2 ? 0 : 4);
      left = substituted(left, x, trial < 2 ? Rational(1, trial + 1) : Rational(numerator, 2));
    }
    if (left.is_true()) return true;
  }
  return false;
}

bool is_refuted_in_worker(const Formula& assumption, double seconds, const Limits& limits) {
  const auto refutations = [&](const ProgressSink& /*progress*/) {
    const auto effort = static_cast<Work>(seconds * 1000 * millisecond);
    return Strings(within(effort, [&] { return !decide(assumption).model; }).value_or(false) ? 1 : 0);
  };
  // Effort is only an estimate, so the clock has the last word.
  Limits own = limits;
  own.seconds = std::min(limits.seconds > 0 ? limits.seconds : HUGE_VAL, 1 + 4 * seconds);
  try {
    return !run_in_worker(refutations, own).empty();
  } catch (const Error& error) {
    if (error.cause() == Error::Cause::interrupted) throw;
    return false;
  }
}

bool is_contradictory(const Formula& assumption, double seconds, const Limits& limits) {
  if (assumption.is_constant()) return assumption.is_false();
  if (within(millisecond, [&] { return holds_at_a_small_point(assumption); }).value_or(false)) return false;
  // The queries of a file mostly share their assumption. Threads take turns, so this needs no lock.
  struct Examined {
    std::string assumption;
    double seconds = 0;
    bool is_refuted = false;
  };
  static Examined last;
  std::string text = encode({{assumption}, {}});
  if (text != last.assumption || (!last.is_refuted && seconds > 2 * last.seconds)) {
    last = {std::move(text), seconds, is_refuted_in_worker(assumption, seconds, limits)};
  }
  return last.is_refuted;
}

}  // namespace

void warn_if_contradictory(const Formula& assumption, double seconds, const Limits& limits, const WarningSink& warn) {
  if (is_contradictory(assumption, seconds, limits)) {
    warn("the assumptions contradict each other, so the answer says nothing");
  }
}

}  // namespace thom
