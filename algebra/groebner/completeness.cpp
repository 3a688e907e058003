// Wherever the trace holds, the ideal has the recorded leading monomials, and so at most `count` solutions with
// multiplicity. There are three ways from there to the rationals, and the cheapest is taken.
//
// 1. The degrees of the components of the variety add up to at most Bézout's bound (Heintz 1983). If `count` reaches
// it,
//    there is room for nothing else.
// 2. The trace holds over the integers.
// 3. It holds modulo so many primes that further solutions would be too high. This argument is thom's own:
//    If the trace holds modulo p, at most `count` solutions, with multiplicity, are p-adic integers, since those span a
//    free quotient of Z_p[x] / I. A component of positive dimension has infinitely many such points or none. So if
//    there are more solutions, then for each of these primes some component has a part that lies at infinity modulo p.
//    Then p divides the Chow form of that component at the hyperplane at infinity, which adds log p to its canonical
//    height; for points that is Weil's height. But the heights of all components add up to at most
//    arithmetic_bezout_bits().
#include "algebra/groebner/completeness.hpp"

#include <cmath>
#include <numeric>

#include "runtime/journal.hpp"
#include "runtime/trace.hpp"

namespace thom::groebner {
namespace {

// No component is cut out by more equations than there are unknowns, so only that many of the values count.
std::vector<double> largest_of(std::vector<double> values, const System& system) {
  std::ranges::sort(values, std::greater());
  values.resize(std::min(values.size(), system.unknowns()));
  return values;
}

// Exact below 2^53.
double bezout_bound(const System& system) {
  std::vector<double> degrees;
  for (std::size_t i = 0; i < system.size(); ++i) degrees.push_back(std::max(system.degree(i), 1));
  degrees = largest_of(degrees, system);
  return std::accumulate(degrees.begin(), degrees.end(), 1.0, std::multiplies());
}

// The canonical height of projective space is 0, none is negative, and a cut by f takes a height h and a degree d to at
// most h * deg f + d * log |f| and d * deg f, where |f| adds the sizes of the coefficients (D'Andrea, Krick and Sombra,
// "Heights of varieties in multiprojective spaces and arithmetic Nullstellensätze", 2013).
double arithmetic_bezout_bits(const System& system) {
  std::vector<double> bits_per_degree;
  for (std::size_t i = 0; i < system.size(); ++i) {
    Integer norm;
    for (const Integer& coefficient : system.coefficients[i]) norm += abs(coefficient);
    const double bits = norm.is_small() ? std::log2(norm.to_double()) + 1e-6 : static_cast<double>(norm.bits());
    bits_per_degree.push_back(bits / std::max(system.degree(i), 1));
  }
  bits_per_degree = largest_of(bits_per_degree, system);
  return 1 + bezout_bound(system) * std::accumulate(bits_per_degree.begin(), bits_per_degree.end(), 0.0);
}

bool holds_modulo_primes(const Trace& trace, const System& system, std::size_t needed, PrimeSupply& primes) {
  const int jobs = jobs_for_batches(trace.work);
  for (std::size_t passed = 0; passed < needed;) {
    const std::size_t missing = (needed - passed + lane_count - 1) / lane_count;
    const std::vector batches = primes.next_batches(std::min<std::size_t>(missing, jobs));
    std::vector<std::size_t> counts(batches.size());
    parallel_for(batches.size(), jobs,
                 [&](std::size_t i, int) { counts[i] = replay(trace, system.coefficients, batches[i]).lanes.size(); });
    if (std::ranges::min(counts) == 0) return false;
    passed = std::accumulate(counts.begin(), counts.end(), passed);
  }
  return true;
}

}  // namespace

bool has_no_other_solutions(const System& system, const F4& basis, std::size_t count, PrimeSupply& primes) {
  if (static_cast<double>(count) == bezout_bound(system)) return tally("proofs by Bezout's bound"), true;
  const Trace trace = basis.trace_of_basis();
  const double needed = std::ceil(arithmetic_bezout_bits(system) / PrimeField::bits);
  const double modular_work = std::ceil(needed / lane_count) * static_cast<double>(trace.work + 20 * microsecond);
  const double trial =
      needed > PrimeField::count / 2.0 ? unlimited_work : tuned<"systems.exact_trial">() * modular_work;
  THOM_TRACE(systems, "a proof by heights needs {} primes and {} ms", needed, modular_work / millisecond);
  const auto exact = [&] { return replay_exactly(trace, system.coefficients).has_value(); };
  if (const auto holds = within(static_cast<Work>(std::min<double>(trial, unlimited_work)), exact)) {
    return tally("proofs by exact replay"), *holds;
  }
  return tally("proofs by heights"), holds_modulo_primes(trace, system, static_cast<std::size_t>(needed), primes);
}

}  // namespace thom::groebner
