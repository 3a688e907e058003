#include "tarski/eliminate.hpp"

#include <gtest/gtest.h>

#include "runtime/effort.hpp"
#include "tarski/simplify/simplify.hpp"
#include "tests/lang/reading.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

class Eliminate : public testing::Test {
 protected:
  Formula read(const std::string& text) { return reader_.query(source_of(text)).formula; }
  std::string text(const Formula& formula) { return write(formula, reader_.symbols()); }

  // With every engine that always applies, and every operator.
  void expect_answer(const std::string& question, const std::string& answer) {
    using enum ProjectionOperator;
    const Formula formula = read(question), expected = read(answer);
    for (const Engine engine : {Engine::automatic, Engine::cad, Engine::covering}) {
      const Formula found = eliminate(formula, {.engine = engine}).answer;
      EXPECT_TRUE(agree_everywhere(found, expected)) << question << " gave " << text(found);
      EXPECT_LE(found.atom_count(), expected.atom_count()) << question << " gave " << text(found);
    }
    for (const ProjectionOperator kind : {collins, hong, mccallum, lazard}) {
      EXPECT_TRUE(agree_everywhere(plain_elimination(formula, kind), expected)) << question;
    }
  }

  void expect_simplified(const std::string& formula, const std::string& expected) {
    const Formula found = simplify(read(formula));
    EXPECT_EQ(text(found), text(read(expected)));
  }

 private:
  Reader reader_;
};

TEST_F(Eliminate, ClassicalProblems) {
  expect_answer("forall x. x^2 + p*x + q > 0", "p^2 - 4*q < 0");
  expect_answer("exists x. a*x^2 + b*x + c = 0", "b^2 - 4*a*c >= 0 and (a != 0 or b != 0 or c = 0)");
  expect_answer("exists u, v. x = u*v and y = v and z = u^2", "x^2 - y^2*z = 0 and z >= 0");
  expect_answer("forall x. exists y. x*y = 1", "false");
  expect_answer("exists x, y, z. -1 < x < y < z < 1 and x^3 + p*x + q = 0 and y^3 + p*y + q = 0 and z^3 + p*z + q = 0",
                "4*p^3 + 27*q^2 < 0 and p + q + 1 > 0 and p - q + 1 > 0 and p + 3 > 0");
}

TEST_F(Eliminate, AddsDerivativesWhereSignsDoNotPartCells) {
  expect_answer("exists x. x^2 = 2 and 0 < x < a", "a^2 > 2 and a > 0");
  expect_answer("exists x. x^3 - 3*x + 1 = 0 and -1 < x < 1 and a = x", "a^3 - 3*a + 1 = 0 and -1 < a < 1");
}

TEST_F(Eliminate, PolynomialsThatVanishOnFibres) {
  expect_answer("exists x. a*x + b*c = 0", "a != 0 or b = 0 or c = 0");
  expect_answer("exists x, y. a*x + b*y = 0 and x^2 + y^2 = 1 and x > 0 and y > 0", "a*b < 0 or (a = 0 and b = 0)");
}

TEST_F(Eliminate, IrrationalTowersAndTangencies) {
  expect_answer("exists x, y, z. x^2 = 2 and y^2 = 3 and z^2 = 6 and x > 0 and y > 0 and z > 0 and x*y = z", "true");
  expect_answer("exists x, y. x^2 = 2 and y^2 = 3 + 2*x and y > 0 and x > 0 and y != 1 + x", "false");
  expect_answer("exists x, y. x^2 + y^2 <= 1 and x + y >= a and a > 0", "a > 0 and a^2 <= 2");
}

TEST_F(Eliminate, AnAssumptionShortensTheAnswer) {
  const Formula question = read("exists x. a*x^2 + b*x + c = 0"), expected = read("b^2 - 4*a*c >= 0");
  EXPECT_EQ(text(eliminate(question, {.assumption = read("exists t. a*t^2 = 1")}).answer), text(expected));
}

TEST_F(Eliminate, AForcedEngineSaysWhenItDoesNotApply) {
  EXPECT_THROW(eliminate(read("exists x. x^5 + a*x + 1 = 0 and x > a"), {.engine = Engine::virtual_substitution}),
               EngineNotApplicable);
}

TEST_F(Eliminate, OneJobRepeatsItsAnswerAndItsEffort) {
  const Formula question = read("forall x. x^4 + p*x^2 + q*x + r >= 0");
  const Work start = effort_spent();
  const Elimination first = eliminate(question);
  const Work between = effort_spent();
  const Elimination second = eliminate(question);
  EXPECT_EQ(first.answer, second.answer);
  EXPECT_GT(between, start);
  EXPECT_EQ(effort_spent() - between, between - start);
}

TEST_F(Eliminate, ALongChainOfLinearBoundsStaysShort) {
  std::string variables = "x0", body = "a < x0";
  for (int i = 1; i < 40; ++i) {
    const std::string x = "x" + std::to_string(i), before = "x" + std::to_string(i - 1);
    variables.append(", ").append(x);
    body.append(" and ").append(before).append(" + 1 <= ").append(x).append(" <= ").append(before).append(" + 2");
  }
  const Formula question = read("exists " + variables + ". " + body + " and x39 < b");
  EXPECT_EQ(eliminate(question).answer, read("a + 39 < b"));
}

TEST_F(Eliminate, TheSimplifierReasonsInContext) {
  expect_simplified("x > 0 and x >= 1 and x != 1", "x > 1");
  expect_simplified("x >= 2 and 2*x <= 4", "x = 2");
  expect_simplified("x > 0 and (x < 0 or x*y > 0)", "x > 0 and y > 0");
  expect_simplified("x^2*(y - 1) > 0", "y > 1 and x != 0");
  expect_simplified("(x - y)^2 + 1 <= 0", "false");
  expect_simplified("x = 3 and x*y < 6", "x = 3 and y < 2");
  expect_simplified("0 < x < 1 and x^2 + x < 2", "0 < x < 1");
}

}  // namespace
}  // namespace thom
