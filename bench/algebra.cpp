// Root isolation against FLINT's arb_fmpz_poly_complex_roots, and resultants against the plain remainder sequence.
// FLINT is stopped after as many seconds as the argument says, by default 30. The exit status is 1 unless
// isolation is ten times faster on both inputs.
// With the argument "modular", times large resultants and discriminants under each instruction set instead.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string_view>

#include "algebra/complex_roots.hpp"
#include "algebra/modular/kernels.hpp"
#include "lifting/describe.hpp"
#include "lifting/solutions.hpp"
#include "projection/chain.hpp"
#include "projection/subresultants.hpp"
#include "runtime/tuning.hpp"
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

// Every term up to a total degree.
Polynomial dense(Dice& dice, std::size_t variables, long degree, long bits) {
  if (variables == 0) {
    Integer value = dice.between(1, 1L << bits % 30);
    for (long i = 0; i < bits / 30; ++i) value = (value << 30) + dice.between(0, 1L << 30);
    return dice.between(0, 1) == 0 ? value : -value;
  }
  std::vector<Polynomial> coefficients;
  for (long i = 0; i <= degree; ++i) coefficients.push_back(dense(dice, variables - 1, degree - i, bits));
  return Polynomial::from_coefficients(coefficients, variable_at(variables - 1));
}

// The best of three runs, beside the effort charged and a hash of the result.
void time_by_instruction_set(const char* name, const std::function<Polynomial()>& task) {
  const Work before = effort_spent();
  const std::size_t hash = task().hash();
  std::printf("  %-12s %04zx charged %7.1f ms", name, hash & 0xffffU,
              1e-6 * static_cast<double>(effort_spent() - before));
  for (std::size_t set = 0; set < available_kernels().size(); ++set) {
    tune("modular.instruction_set", static_cast<double>(set));
    std::printf(", %s %7.1f ms", kernels().name,
                std::min({milliseconds_of(task), milliseconds_of(task), milliseconds_of(task)}));
  }
  std::printf("\n");
}

void time_modular_resultants() {
  const struct {
    std::size_t variables;
    long degree, bits;
  } shapes[] = {{1, 200, 200}, {2, 8, 1000}, {2, 14, 100}, {2, 22, 10}, {3, 6, 100},
                {3, 9, 5},     {4, 5, 40},   {4, 6, 4},    {5, 5, 4},   {6, 4, 4}};
  for (const auto& [variables, degree, bits] : shapes) {
    Dice dice(1);
    const Polynomial p = dense(dice, variables, degree, bits), q = dense(dice, variables, degree, bits);
    std::printf("%zu variables, total degree %ld, coefficients of %ld bits\n", variables, degree, bits);
    time_by_instruction_set("resultant", [&] { return resultant(p, q, x); });
    time_by_instruction_set("discriminant", [&] { return discriminant(p, x); });
  }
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

int main(int count, char** arguments) {
  if (count > 1 && std::string_view(arguments[1]) == "modular") return thom::time_modular_resultants(), 0;
  return thom::run(count > 1 ? std::atol(arguments[1]) : 30) ? 0 : 1;
}
