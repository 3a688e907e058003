#include "tarski/decide.hpp"
#include "tarski/search/pin.hpp"

#include <gtest/gtest.h>

#include "tarski/optimise.hpp"
#include "tests/lang/reading.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

class Decide : public testing::Test {
 protected:
  Formula read(const std::string& text) { return reader_.query(source_of(text)).formula; }
  Variable variable(const std::string& name) { return reader_.symbols().free_variable(name); }
  std::string text(const AlgebraicNumber& number) {
    return write(number.code.polynomial, reader_.symbols()) + " at " + decimal(number.value, 3);
  }

  // Under a limit on work, so that a method that stops doing its part fails the test rather than hangs it.
  Decision decided(const std::string& text, int jobs = 1) {
    const Formula formula = read(text);
    return within(5000 * millisecond, [&] { return decide(formula, {jobs}); }).value();
  }

  Optimum optimum(Goal goal, const std::string& graph) { return optimise({read(graph), variable("v"), goal}); }

 private:
  Reader reader_;
};

// Points on the unit sphere in four dimensions that keep a distance of 1.
std::string packing(int points) {
  const auto name = [](int point, int axis) { return "x" + std::to_string(point) + "_" + std::to_string(axis); };
  std::string text = "true";
  for (int i = 0; i < points; ++i) {
    for (int j = 0; j <= i; ++j) {
      text += " and 0";
      for (int axis = 0; axis < 4; ++axis) {
        text += " + (" + name(i, axis) + (i == j ? "" : " - " + name(j, axis)) + ")^2";
      }
      text += i == j ? " = 1" : " >= 1";
    }
  }
  return text;
}

TEST_F(Decide, ModelsAreExactThroughSubstitutedVariables) {
  const Model model = decided("x^2 = 2 and y^2 = 3 and x > 0 and y < 0 and z = x + y and w*x = z").model.value();
  EXPECT_EQ(text(model.value_of(variable("z"))), "z^4 - 10*z^2 + 1 at -0.318");
  EXPECT_TRUE(model.satisfies(read("2*(w - 1)^2 = 3 and w < 1")));
  EXPECT_EQ(text(model.value_of(Polynomial(variable("x"), 2), Polynomial(variable("y"), 2), variable("t"))),
            "3*t - 2 at 0.667");
  EXPECT_EQ(*model.rational(variable("unused")), 0);
}

TEST_F(Decide, VanishingFibresAndTangencies) {
  EXPECT_FALSE(decided("x*z + y = 0 and x^2 + y^2 > 0 and x = 0").model);
  EXPECT_TRUE(decided("x^2 + y^2 <= 2 and x*y >= 1").model);
  EXPECT_FALSE(decided("x^2 + y^2 <= 2 and x*y > 1").model);
  EXPECT_FALSE(decided("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 < 0").model);
}

TEST_F(Decide, IntervalsRefuteAProductOfManySmallNumbers) {
  std::string squares = "0", product = "1";
  for (int i = 0; i < 30; ++i) {
    squares += " + x" + std::to_string(i) + "^2";
    product += "*x" + std::to_string(i);
  }
  EXPECT_FALSE(decided(squares + " < 1 and " + product + " > 1").model);
}

TEST_F(Decide, TheRaceRepeatsItselfWithOneJob) {
  const Formula formula = read(packing(9));
  const Work start = effort_spent();
  const Decision first = decide(formula, {1});
  const Work between = effort_spent();
  const Decision second = decide(formula, {1});
  ASSERT_TRUE(first.model && second.model);
  EXPECT_EQ(effort_spent() - between, between - start);
  EXPECT_EQ(first.engine, second.engine);
  EXPECT_EQ(text(first.model->value_of(variable("x3_1"))), text(second.model->value_of(variable("x3_1"))));
  EXPECT_TRUE(decided(packing(9), 2).model);
}

TEST_F(Decide, MorePigeonsThanHoles) {
  std::string text = "true";
  for (int i = 0; i < 7; ++i) {
    const std::string x = "x" + std::to_string(i);
    text += " and 0 <= " + x + " < 6";
    for (int j = 0; j < i; ++j) text += " and abs(" + x + " - x" + std::to_string(j) + ") >= 1";
  }
  EXPECT_FALSE(decided(text).model);
}

TEST_F(Decide, Quantifiers) {
  EXPECT_FALSE(decided("forall x. exists y. x*y = a^2 + 1").model);
  EXPECT_FALSE(decided("(exists x. a < x < b) and forall y. y <= a or y >= b").model);
  const std::string tangent = "(forall x. x^4 + a*x + 1 >= 0) and exists x. x^4 + a*x + 1 = 0";
  const Model model = decided(tangent).model.value();
  EXPECT_TRUE(model.satisfies(read("27*a^4 = 256")));
  EXPECT_TRUE(decide(pinned(read(tangent), model, {variable("a")})).model);
  EXPECT_FALSE(decide(pinned(read("forall x. x^4 + a*x + 1 > 0"), model, {variable("a")})).model);
}

TEST_F(Decide, Optima) {
  using enum Optimum::Kind;
  const Optimum circle = optimum(Goal::maximum, "x^2 + y^2 <= 1 and v = x + y");
  ASSERT_EQ(circle.kind, attained);
  EXPECT_EQ(text(*circle.bound), "v^2 - 2 at 1.414");
  EXPECT_TRUE(circle.point->satisfies(read("x = y and 2*x^2 = 1 and x > 0")));
  const Optimum valley = optimum(Goal::minimum, "v = x^2 + (x*y - 1)^2");
  ASSERT_EQ(valley.kind, approached);
  EXPECT_EQ(text(*valley.bound), "v at 0.000");
  const Optimum quartic = optimum(Goal::minimum, "v = x^4 + y^4 + z^4 - 4*x*y*z + x + y + z");
  ASSERT_EQ(quartic.kind, attained);
  EXPECT_EQ(decimal(quartic.bound->value, 6), "-2.112914");
  EXPECT_EQ(optimum(Goal::minimum, "v = x^3").kind, unbounded);
  EXPECT_EQ(optimum(Goal::minimum, "v = x and x^2 < 0").kind, infeasible);
  EXPECT_EQ(optimum(Goal::maximum, "exists x. x > 0").kind, unbounded);
  EXPECT_EQ(text(*optimum(Goal::maximum, "forall x. x^2 + v*x + 1 > 0").bound), "v - 2 at 2.000");
}

TEST_F(Decide, OptimaWithParameters) {
  const Objective objective{read("v = a*x^2 + 2*x and a != 2 and (a != 1 or x > 0)"), variable("v"), Goal::minimum};
  const ParametricOptimum result = optimise(objective, {variable("a")}, {});
  EXPECT_TRUE(agree_everywhere(result.bound, read("a = 1 and v = 0 or a > 0 and a != 1 and a != 2 and a*v = -1")));
  EXPECT_TRUE(agree_everywhere(result.attained, read("a > 0 and a != 1 and a != 2")));
  EXPECT_TRUE(agree_everywhere(result.unbounded, read("a <= 0")));
  EXPECT_TRUE(agree_everywhere(result.infeasible, read("a = 2")));
}

}  // namespace
}  // namespace thom
