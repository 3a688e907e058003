// Root isolation against FLINT's arb_fmpz_poly_complex_roots, and resultants against the plain remainder sequence.
// FLINT is stopped after as many seconds as the argument says, by default 30. The exit status is 1 unless
// isolation is ten times faster on both inputs.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "algebra/complex_roots.hpp"
#include "lifting/describe.hpp"
#include "lifting/solutions.hpp"
#include "projection/chain.hpp"
#include "projection/subresultants.hpp"
#include "tests/projection/dice.hpp"

namespace thom {
namespace {

constexpr Variable x{};

double milliseconds_of(const std::function<void()>& task) {
  const std::clock_t start = std::clock();
  task();
  return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

// In a process of its own, since FLINT cannot be interrupted.
std::pair<double, bool> milliseconds_of_flint(const Polynomial& p, long most_seconds) {
  const pid_t child = fork();
  if (child == 0) {
    const rlimit limit{static_cast<rlim_t>(most_seconds), static_cast<rlim_t>(most_seconds)};
    setrlimit(RLIMIT_CPU, &limit);
    approximate_complex_roots(to_univariate(p), 20);
    _exit(0);
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  return {1e3 * static_cast<double>(usage.ru_utime.tv_sec) + 1e-3 * static_cast<double>(usage.ru_utime.tv_usec),
          status == 0};
}

bool compare_roots(const char* name, const Polynomial& p, long flint_seconds) {
  std::size_t count = 0;
  const double isolation =
      milliseconds_of([&] { count = roots_over(p, x, {}).value_or(std::vector<FibreRoot>()).size(); });
  const double whole = milliseconds_of([&] {
    for (const auto& root : solve_by_isolation({&p, 1}).value_or(std::vector<TriangularSolution>())) {
      decimal(root.values[0], 6);
    }
  });
  const auto [flint, finished] = milliseconds_of_flint(p, flint_seconds);
  std::printf("%s: %zu real roots; isolation %.1f ms; with digits and Thom codes %.0f ms; FLINT %s%.0f ms\n", name,
              count, isolation, whole, finished ? "" : "unfinished after ", flint);
  return flint >= 10 * isolation;
}

void compare_resultants(const std::vector<long>& degrees, long terms) {
  Dice dice(1);
  const Polynomial p = dice.polynomial(degrees, terms, 1000), q = dice.polynomial(degrees, terms, 1000);
  std::printf("%zu variables, degree %ld in the main one, %ld terms: ", degrees.size(), p.degree(x), p.term_count());
  std::printf("resultant %.1f ms; ", milliseconds_of([&] { resultant(p, q, x); }));
  std::printf("chain %.1f ms; ", milliseconds_of([&] { subresultants(p, q, x); }));
  std::printf("chain by remainders %.1f ms\n",
              milliseconds_of([&] { chain_by_remainders(p.coefficients(x), q.coefficients(x)); }));
}

bool run(long flint_seconds) {
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  compare_resultants({12, 12}, 500);
  compare_resultants({6, 4, 4}, 500);
  compare_resultants({4, 2, 2, 2, 2}, 16);
  Dice dice(1);
  Univariate random(1001);
  for (Integer& coefficient : random) coefficient = dice.between(-1'000'000'000, 1'000'000'000);
  const bool first = compare_roots("random, degree 1000", to_polynomial(random, x), flint_seconds);
  return compare_roots("x^200 - 2*(100*x - 1)^2", Polynomial(x, 200) - 2 * pow(100 * Polynomial(x) - 1, 2),
                       flint_seconds) &&
         first;
}

}  // namespace
}  // namespace thom

int main(int count, char** arguments) { return thom::run(count > 1 ? std::atol(arguments[1]) : 30) ? 0 : 1; }
