#include <gtest/gtest.h>

#include <cmath>
#include <thread>

#include "api/thom.hpp"

namespace thom {
namespace {

const Options uncached{.cache = false};

Error::Cause cause_of(const std::string& input, const Options& options) {
  try {
    Solver().qe(input, options);
  } catch (const Error& error) {
    return error.cause();
  }
  ADD_FAILURE() << input << " was answered";
  return Error::Cause::fault;
}

TEST(Solver, Eliminates) {
  Solver solver;
  const Result result = solver.qe("exists x. x^2 + b*x + c = 0", uncached);
  EXPECT_EQ(result.verdict, "conditional");
  EXPECT_EQ(solver.equiv(result.text, "b^2 >= 4*c", uncached).text, "equivalent");
  EXPECT_EQ(solver.qe("exists x. x^2 = a", {.assume = "a > 1", .cache = false}).verdict, "true");
}

TEST(Solver, GivesWitnesses) {
  Solver solver;
  const Result solution = solver.solve("x^2 = 2 and x < 0 and 3*y = 1", uncached);
  ASSERT_EQ(solution.point.size(), 2U);
  EXPECT_EQ(solution.point[0].name, "x");
  EXPECT_NEAR(solution.point[0].approximation, -std::sqrt(2), 1e-12);
  EXPECT_EQ(solution.point[1].text, "1/3");
  EXPECT_EQ(solver.prove("(x - 5)^2 > 0", uncached).text, "false at x = 5");
}

TEST(Solver, SolvesForAVariableAndGivesNumbersAsData) {
  Solver solver;
  EXPECT_EQ(solver.reduce("a*x > 1 and a > 0", {"x"}, uncached).text, "a > 0 and x > 1/a");
  const Result found = solver.solve("exists x. x^2 = 2 and x > 0", {.cache = false, .witness = true, .digits = 2});
  EXPECT_TRUE(found.text.starts_with("x = 1.41 "));
  EXPECT_EQ(found.exact_point.at(0).coefficients, (std::vector<std::string>{"-2", "0", "1"}));
  EXPECT_EQ(found.exact_point.at(0).index, 2);
}

TEST(Solver, ReportsProgress) {
  std::atomic<bool> was_told = false;
  const Options options{
      .timeout = 120, .cache = false, .cancel = &was_told, .progress = [&](std::string_view) { was_told = true; }};
  EXPECT_EQ(
      cause_of(
          "exists x, y. (x + 2y + 3a + b + c + 1)^7 = (x*y + a*b + c)^3 + x and (x - y + a*c - b)^5 = y*a + x^7 + y^6",
          options),
      Error::Cause::interrupted);
}

TEST(Solver, Optimises) {
  Solver solver;
  EXPECT_EQ(solver.minimize("x + 1/x", "x > 0", {}, uncached).text, "minimum 2 at x = 1");
  EXPECT_EQ(solver.maximize("x", "x < 3", {}, uncached).verdict, "approached");
}

TEST(Solver, Counts) {
  Solver solver;
  const std::vector<Count> counts = solver.count("a*x = 0", {"x"}, uncached).counts;
  ASSERT_EQ(counts.size(), 2U);
  EXPECT_EQ(counts[0].solutions, 1);
  EXPECT_EQ(counts[1].solutions, std::nullopt);
  EXPECT_EQ(counts[1].text, "a = 0");
}

TEST(Solver, NamesTheExceptionsOfAGenericAnswer) {
  Solver solver;
  const std::string formula = "exists x. a*x^3 + b*x^2 = 1";
  const Result result = solver.qe(formula, {.cache = false, .generic = true});
  EXPECT_EQ(solver.equiv(result.text, formula, {.assume = "not (" + result.except + ")", .cache = false}).verdict,
            "true");
  EXPECT_EQ(solver.qe(formula, uncached).except, "");
}

TEST(Solver, TellsCausesApart) {
  EXPECT_EQ(cause_of("x >", uncached), Error::Cause::bad_input);
  EXPECT_EQ(cause_of("x > 0", {.engine = "steam", .cache = false}), Error::Cause::bad_usage);
  EXPECT_EQ(cause_of("x > 0", {.order = {"y"}, .cache = false}), Error::Cause::bad_usage);
}

TEST(Solver, ServesSeveralThreads) {
  Solver solver;
  std::vector<std::jthread> threads;
  threads.reserve(4);
  for (int thread = 0; thread < 4; ++thread) {
    threads.emplace_back([&solver, thread] {
      for (int number = 10 * thread; number < 10 * thread + 10; ++number) {
        const std::string value = std::to_string(number);
        EXPECT_EQ(solver.solve("x^3 = " + value + "^3", uncached).text, "x = " + value);
      }
    });
  }
}

}  // namespace
}  // namespace thom
