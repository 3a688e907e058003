// What the readers make of roots, cases and counting, checked by deciding an equivalence.
#include <gtest/gtest.h>

#include "lang/formula_walk.hpp"
#include "runtime/thread.hpp"
#include "tarski/decide.hpp"
#include "tarski/eliminate.hpp"
#include "tests/lang/reading.hpp"

namespace thom {
namespace {

bool equivalent(const std::string& first, const std::string& second) {
  bool same = false;
  on_large_stack([&] {
    Reader reader;
    const Formula a = eliminate(reader.query(source_of(first)).formula).answer;
    const Formula b = eliminate(reader.query(source_of(second)).formula).answer;
    same = !decide(!equivalence(a, b)).model;
  });
  return same;
}

TEST(Meaning, AComparisonIsFalseWhereATermIsUndefined) {
  EXPECT_PRED2(equivalent, "sqrt(x) < 2", "0 <= x < 4");
  EXPECT_PRED2(equivalent, "not sqrt(x) < 2", "x < 0 or x >= 4");
  EXPECT_PRED2(equivalent, "0 * sqrt(x) = 0", "x >= 0");
  EXPECT_PRED2(equivalent, "√(x^(1/2) - 1) != 1", "x >= 1 and x != 4");
  EXPECT_PRED2(equivalent, "x^-1.5 > 1/8", "0 < x < 4");
  EXPECT_PRED2(equivalent, "sqrt(abs(1/x)) >= 1", "-1 <= x <= 1 and x != 0");
  EXPECT_FALSE(equivalent("x / x = 1", "true"));
}

TEST(Meaning, HelpersStandForManyCases) {
  const std::string distances = "abs(x - 1) + abs(x - 2) + abs(x - 3) + abs(x - 4) + abs(x - 5) + abs(x - 6)";
  EXPECT_PRED2(equivalent, distances + " <= 11", "2 <= x <= 5");
  EXPECT_PRED2(equivalent, "forall x. " + distances + " > a", "a < 9");
  EXPECT_PRED2(equivalent, "max(1, 2, 3, 4, 5, 6, 7, x, 1/x) > 7", "x > 7 or 0 < 7 x < 1");
  EXPECT_PRED2(equivalent,
               "(declare-const a Real)(define-fun d ((s Real) (t Real)) Real (ite (< s t) (- t s) (- s t)))"
               "(assert (not (exists ((x Real)) (<= (+ (d x 1) (d x 2) (d x 3) (d x 4) (d x 5) (d x 6)) a))))",
               "a < 9");
}

TEST(Meaning, CountingQuantifiers) {
  EXPECT_PRED2(equivalent, "F x. x^2 <= a", "a > 0");
  EXPECT_PRED2(equivalent, "F x. a x = b", "a = 0 and b = 0");
  EXPECT_PRED2(equivalent, "F x. exists y. x^2 + y^2 = a", "a > 0");
  EXPECT_PRED2(equivalent, "F x. F y. x^2 + y^2 = a", "false");
  EXPECT_PRED2(equivalent, "G x. x^2 > a", "a <= 0");
  EXPECT_PRED2(equivalent, "C x. x^2 > a", "a < 0");
  EXPECT_PRED2(equivalent, "C x. x^2 = a", "a <= 0");
  EXPECT_PRED2(equivalent, "X0 x. x^2 = a", "a < 0");
  EXPECT_PRED2(equivalent, "X 1 x. a x^2 + b x + 1 = 0", "b != 0 and (a = 0 or b^2 = 4 a)");
  EXPECT_PRED2(equivalent, "[](a,x)1(X3 x)[x^3 - 3 x = a].", "-2 < a < 2");
}

TEST(Meaning, CountingTuples) {
  EXPECT_PRED2(equivalent, "X0 x, y. x^2 + y^2 = a", "a < 0");
  EXPECT_PRED2(equivalent, "X1 x, y. x = 0 and y^2 = a", "a = 0");
  EXPECT_PRED2(equivalent, "X 2 x, y. x^2 = a and y = x", "a > 0");
  EXPECT_PRED2(equivalent, "X1 x, y > 0. x^2 = a and y^2 = 1", "a > 0");
  EXPECT_PRED2(equivalent, "X1 x > 0. x^2 = a", "a > 0");
  EXPECT_PRED2(equivalent, "G x >= 0. x > a", "a <= 0");
  EXPECT_REFUSED("F x, y. x > y", "`F` binds one variable");
}

TEST(Meaning, IndexedRootsCountDistinctRoots) {
  constexpr const char* relations[] = {"<", "<=", "=", "!=", ">=", ">"};
  constexpr std::pair<const char*, const char*> roots[] = {{"1", "1"}, {"2", "2"}, {"-1", "3"}, {"-3", "1"}};
  for (const std::string relation : relations) {
    for (const auto& [index, value] : roots) {
      EXPECT_PRED2(equivalent, "x " + relation + " _root_" + index + " (x - 1)^2 (x - 2) (x - 3)",
                   "x " + relation + value);
    }
    EXPECT_PRED2(equivalent, "x " + relation + " _root_2 a x^2 - a b",
                 "a != 0 and b > 0 and x " + relation + " sqrt(b)");
  }
}

}  // namespace
}  // namespace thom
