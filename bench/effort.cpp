// Compares the effort that each kernel charges with the processor time that it takes. Races share out effort, so a
// kernel that charges too little takes time from the others. Machines differ in speed, so each ratio is given over the
// median one. The exit status is 1 if any is off by more than a factor of three. An argument selects the kernels whose
// names contain it.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <string>

#include "algebra/univariate.hpp"
#include "lang/read.hpp"
#include "lifting/isolation/integer_roots.hpp"
#include "projection/subresultants.hpp"
#include "runtime/effort.hpp"
#include "runtime/thread.hpp"
#include "tarski/hormander/hormander.hpp"
#include "tarski/search/linear/linearise.hpp"
#include "tarski/search/nonlinear/descent.hpp"
#include "tarski/search/nonlinear/mcsat.hpp"
#include "tarski/simplify/simplify.hpp"
#include "tests/projection/dice.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

constexpr Variable first = variable_at(0), second = variable_at(1), third = variable_at(2);

double thread_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e9 * static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec);
}

class EffortBench {
 public:
  explicit EffortBench(std::string filter) : filter_(std::move(filter)) {}

  // Says whether all are within the factor.
  bool print() const {
    std::vector<double> ratios;
    ratios.reserve(rows_.size());
    for (const Row& row : rows_) ratios.push_back(row.time / row.effort);
    std::ranges::sort(ratios);
    const double median = ratios.empty() ? 1 : ratios[ratios.size() / 2];
    std::printf("%-44s %12s %12s %8s\n", "kernel", "time, us", "effort, us", "ratio");
    bool is_calibrated = true;
    for (const auto& [name, time, effort] : rows_) {
      const double ratio = time / effort / median;
      const bool is_off = ratio > 3 || 3 * ratio < 1;
      is_calibrated &= !is_off;
      std::printf("%-44s %12.1f %12.1f %8.2f%s\n", name.c_str(), time / 1000, effort / 1000, ratio,
                  is_off ? "  off" : "");
    }
    std::printf("a nanosecond of effort takes %.2f ns here\n", median);
    return is_calibrated;
  }

  void arithmetic(const std::string& size, const std::vector<long>& degrees, long terms, long bits) {
    const Polynomial p = random(degrees, terms, bits), q = random(degrees, terms, bits), r = random(degrees, 6, bits);
    const Polynomial pq = p * q, pr = p * r, qr = q * r, prr = pr * r;
    const Variable x = p.main_variable();
    measure("sum, " + size, [&] { (void)(p + q); });
    measure("product, " + size, [&] { (void)(p * q); });
    measure("exact quotient, " + size, [&] { exact_quotient(pq, q); });
    measure("gcd, " + size, [&] { gcd(pr, qr); });
    measure("pseudo-remainder, " + size, [&] { pseudo_remainder(pr, q, x); });
    measure("coefficients, " + size, [&] { pq.coefficients(x); });
    measure("substitution, " + size, [&] { p.substituted(x, Polynomial(first) + 2); });
    measure("specialisation, " + size, [&] { pq.specialised(x, Rational(17, 32)); });
    measure("square-free parts, " + size, [&] { squarefree_factor(prr); });
    measure("factors of a product, " + size, [&] { factor(pq); });
    measure("factors of an irreducible, " + size, [&] { factor(pq + 1); });
  }

  void elimination(const std::string& size, const std::vector<long>& degrees, long terms, long bits) {
    const Polynomial p = random(degrees, terms, bits), q = random(degrees, terms, bits);
    measure("resultant, " + size, [&] { resultant(p, q, p.main_variable()); });
    measure("subresultants, " + size, [&] { subresultants(p, q, p.main_variable()); });
  }

  void lifting(const std::string& size, long degree, long bits) {
    const Polynomial base = random({degree}, 3 * degree, bits) + Polynomial(first, degree | 1);
    const Polynomial p = random({3, 3}, 12, bits) + Polynomial(second, 5),
                     q = random({2, 2, 2}, 12, bits) + Polynomial(third, 3);
    const auto point_on = [](std::initializer_list<Polynomial> polynomials) {
      SamplePoint point;
      for (const Polynomial& own : polynomials) {
        point.push(own.main_variable(), roots_over(own, own.main_variable(), point)->front().value);
      }
      return point;
    };
    measure("root isolation, " + size, [&] { isolate_real_roots(to_univariate(base)); });
    measure("refinement, " + size, [&] { point_on({base}).find(first)->refine(2000); });
    measure("roots over a tower, " + size, [&] { point_on({base, p, q}); });
    measure("exact zero, " + size, [&] { sign_at(p * (Polynomial(second) + 3) + base, point_on({base, p})); });
  }

  void engines() {
    const Formula curves = read("exists x, y. x^2 + y^2 < 1 and (x - a)^2 + 2*(y - b)^2 < 1 and x*y > a");
    const Formula quartic = read("forall x. x^4 + a*x^2 + b*x + c >= 0");
    const Formula discs = read(
        "a^2 + b^2 < 1 and c^2 + d^2 < 1 and e^2 + f^2 < 1 and (a - c)^2 + (b - d)^2 > 3 and "
        "(a - e)^2 + (b - f)^2 > 3 and (c - e)^2 + (d - f)^2 > 3");
    measure("covering", [&] { plain_elimination(curves, std::nullopt); });
    measure("CAD", [&] { plain_elimination(curves, ProjectionOperator::lazard); });
    Projector projector;
    CellCounter counter;
    const OrderedProblem problem = plainly_ordered(quartic, {}, projector);
    const TruthTree tree = solve_by_covering(problem, projector, counter);
    measure("solution formula", [&] { solution_formula(problem, tree, projector); });
    measure("order by trial projection",
            [&] { choose_order(order_problem(discs, {}), OrderHeuristic::trial_projection); });
    measure("sign tables", [&] { eliminate_by_sign_tables(quartic); });
    measure("simplifier", [&] { simplify(discs || curves); });
    measure("MCSAT", [&] { search::solve_by_mcsat(discs, {free_variables(discs)}); });
    measure("refinement of products", [&] { search::refine_products(discs); });
    measure("splitting of products", [&] { search::split_products(discs, search::Splitting::fewest_variables); });
    measure("descent", [&] { search::descend(discs); });
  }

 private:
  struct Row {
    std::string name;
    double time, effort;
  };

  Formula read(const std::string& text) { return reader_.query(decode_source("bench", text)).formula; }

  Polynomial random(const std::vector<long>& degrees, long terms, long bits) {
    Polynomial sum = 1;
    for (long done = 0; done < terms; ++done) {
      Integer coefficient = dice_.between(1, 7);
      while (coefficient.bits() < bits) coefficient = coefficient * 8 + dice_.between(0, 7);
      sum += dice_.polynomial(degrees, 1) * coefficient;
    }
    return sum;
  }

  // Repeats a quick kernel, and cuts a slow one short.
  void measure(const std::string& name, const std::function<void()>& kernel) {
    if (name.find(filter_) == std::string::npos) return;
    const Work effort_before = effort_spent();
    const double start = thread_nanoseconds();
    double time = 0, runs = 0;
    for (long batch = 1; time < 2e7; batch *= 2) {
      for (long i = 0; i < batch; ++i, ++runs) finishes_within(400 * millisecond, kernel);
      time = thread_nanoseconds() - start;
      if (static_cast<double>(effort_spent() - effort_before) > 1e9) break;
    }
    const auto effort = static_cast<double>(effort_spent() - effort_before);
    rows_.push_back({name, time / runs, effort / runs});
  }

  std::string filter_;
  Dice dice_{1};
  Reader reader_;
  std::vector<Row> rows_;
};

}  // namespace
}  // namespace thom

int main(int count, char** arguments) {
  thom::EffortBench bench(count > 1 ? arguments[1] : "");
  thom::on_large_stack([&] {
    bench.arithmetic("small", {2, 2, 2}, 6, 3);
    bench.arithmetic("sparse", {2, 2, 2, 2, 2, 2}, 30, 3);
    bench.arithmetic("dense", {12, 12}, 200, 100);
    bench.arithmetic("univariate", {60}, 120, 500);
    bench.elimination("small", {2, 2, 2}, 6, 3);
    bench.elimination("sparse", {1, 1, 1, 1, 1, 3}, 10, 3);
    bench.elimination("dense", {8, 8}, 100, 60);
    bench.lifting("small", 5, 3);
    bench.lifting("large", 61, 300);
    bench.engines();
  });
  return bench.print() ? 0 : 1;
}
