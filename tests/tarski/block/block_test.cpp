// The block engine against plain coverings, on systems that are made to be degenerate.
#include <gtest/gtest.h>

#include <cstdlib>

#include "projection/block/discriminant_variety.hpp"
#include "runtime/effort.hpp"
#include "tarski/block/one_parameter.hpp"
#include "tarski/block/system.hpp"
#include "tarski/count.hpp"
#include "tarski/search/satisfy.hpp"
#include "tests/lang/reading.hpp"
#include "tests/projection/dice.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom {
namespace {

class Blocks : public testing::Test {
 protected:
  Formula read(const std::string& text) { return reader_.query(source_of(text)).formula; }
  std::string text(const Formula& formula) { return write(formula, reader_.symbols()); }
  Polynomial term(const std::string& text) { return read(text + " = 0").polynomial(); }
  Variable variable(const std::string& name) { return term(name).main_variable(); }

  void expect_answer(const std::string& question, const std::string& answer) {
    const Formula found = eliminate(read(question), {.engine = Engine::block}).answer;
    EXPECT_TRUE(agree_everywhere(found, read(answer))) << question << " gave " << text(found);
  }

  // A few terms with tiny coefficients, so that solutions are often multiple, shared, or at infinity.
  std::string sum_of(const std::vector<std::string>& monomials, int terms) {
    std::string sum = "0";
    for (int i = 0; i < terms; ++i) sum += " + " + one_of({"1", "1", "(-1)", "(-1)", "2"}) + "*" + one_of(monomials);
    return "(" + sum + ")";
  }
  std::string one_of(const std::vector<std::string>& choices) {
    return choices[dice_.between(0, std::ssize(choices) - 1)];
  }
  std::string conic() {
    const std::vector<std::string> parameters = {"a", "b", "a*x", "b*y", "a*y^2", "b*x*y", "1"};
    return one_of({"x^2", "y^2", "x*y", "(x - y)^2", "x^2 + y^2", "x^3 + y^2", "x*y^2"}) + " + " +
           sum_of({"x", "y", "x^2", "y^2", "1"}, 2) + " + " + sum_of(parameters, 1);
  }
  std::string inequality() { return one_of({" > 0", " >= 0", " < 0", " <= 0", " != 0"}); }

  // Of the questions, at least a third must be within the reach of both methods.
  void compare_with_coverings(const std::function<std::string()>& question) {
    const char* const wanted = std::getenv("THOM_FORMULAS");
    const int rounds = wanted != nullptr ? std::stoi(wanted) : 40;
    int compared = 0;
    for (int round = 0; round < rounds; ++round) {
      const std::string asked = question();
      const Formula formula = read(asked);
      const bool generic = round % 4 == 3;
      try {
        finishes_within(300 * millisecond, [&] {
          const Elimination found = eliminate(formula, {.engine = Engine::block, .generic = generic});
          Formula differs = !equivalence(found.answer, plain_elimination(formula, std::nullopt));
          for (const Polynomial& p : found.exceptions) differs = differs && Formula::atom(p, Relation::not_equal);
          EXPECT_FALSE(is_satisfiable(differs)) << asked << " gave " << text(found.answer) << ", generic: " << generic;
          ++compared;
        });
      } catch (const EngineNotApplicable&) {
        continue;
      }
    }
    EXPECT_GE(3 * compared, rounds);
  }

  Reader reader_;
  Dice dice_{7};
};

TEST_F(Blocks, CopiesThatMustDifferAreACount) {
  const auto least = [&](const std::string& block) { return system_of(read(block)).least; };
  EXPECT_EQ(least("exists x, y, z. 0 < x < y < z < 1 and x^5 = a*x + 1 and y^5 = a*y + 1 and z^5 = a*z + 1"), 3);
  EXPECT_EQ(least("exists p, q, r, s. p^2 = q and p*q = a and r^2 = s and r*s = a and (p != r or q != s)"), 2);
  EXPECT_EQ(least("exists x, y, z. x != y and y != z and x^5 = a*x + 1 and y^5 = a*y + 1 and z^5 = a*z + 1"), 1);
  EXPECT_EQ(least("exists x, y. x < y and y > 0 and x^3 = a*x + 1 and y^3 = a*y + 1"), 1);
  EXPECT_EQ(least("exists x, y. x <= y and x^3 = a*x + 1 and y^3 = a*y + 1"), 1);
  EXPECT_EQ(least("exists p, q, r, s. p^2 = q and p*q = a and r^2 = s and r*s = a and p < r and q < s"), 1);
}

TEST_F(Blocks, BoundsComeFromLinearRelaxationsAndLeadingForms) {
  const auto bounded = [&](const std::string& block) { return is_bounded(system_of(read(block))); };
  EXPECT_TRUE(bounded("exists x, y. x > 0 and y > 0 and x + x*y = a and y - x*y = 1"));
  EXPECT_TRUE(bounded("exists x, y. x^4 - x^3*y + y^4 + a*x^3 <= 1"));
  EXPECT_FALSE(bounded("exists x, y. (x - y)^2 + x <= a"));
  EXPECT_FALSE(bounded("exists x, y. a*x^2 + y^2 <= 1"));
  EXPECT_FALSE(bounded("exists x, y. 0 <= x <= 1 and x*y = a"));
}

TEST_F(Blocks, TheDiscriminantVarietyLacksThePointsThatOnlyShareACoordinate) {
  const Family family{{variable("x"), variable("y")}, {term("x^2 + y^2 - 1"), term("(x - a)^2 + 2*(y - b)^2 - 1")}, {}};
  const SquareBorder border = square_border(family, [](const Polynomial&) { return false; }).value();
  ASSERT_EQ(border.events.size(), 1);
  const std::set<Polynomial> kept = DiscriminantVariety(family, border).components(border.events.front());
  EXPECT_GT(factor(border.events.front()).factors.size(), 1);
  ASSERT_EQ(kept.size(), 1);
  // The curves touch where the centre is (2, 0).
  EXPECT_TRUE(kept.begin()->specialised(variable("a"), 2).specialised(variable("b"), 0).is_zero());
}

TEST_F(Blocks, SpecialParametersAreExact) {
  expect_answer("exists x, y. x^2 + y^2 = a and x^2 - y^2 = b and x*y > 0", "a > b and a > -b");
  expect_answer("exists x, y. x^2*y^2 = 1 and a*x^2 + b*y^2 = 0", "a*b < 0 or (a = 0 and b = 0)");
  expect_answer("exists x, y. (x^2 + y^2 - 1)^2 + (x - a)^4 + (y - b)^4 <= 0", "a^2 + b^2 = 1");
  expect_answer("exists x, y, z. x^4 + y^4 + z^4 <= 3 and x*y*z >= a", "a <= 1");
}

TEST_F(Blocks, SquareSystemsAgreeWithCoverings) {
  compare_with_coverings([&] {
    const std::string condition =
        one_of({"x", "y", "x - y", "x*y - 1", "x - a", "1"}) + one_of({inequality(), inequality(), " = 0"});
    return "exists x, y. " + conic() + " = 0 and " + conic() + " = 0 and (" + condition + one_of({")", " or y > 1)"});
  });
}

TEST_F(Blocks, CountsAgreeWithCoverings) {
  compare_with_coverings([&] {
    const std::string bound = one_of({"x > 0", "y >= 0", "x^2 + y^2 <= 4", "true"});
    return "let F(x, y) = " + one_of({"x^2 + y^2 = a", "x*y = a", "y^2 = x^2", "x^2 + y^2 = 2"}) + " and " + conic() +
           " = 0 and " + bound + "; exists p, q, r, s. F(p, q) and F(r, s) and " +
           one_of({"p < r", "(p != r or q != s)", "q != s"});
  });
}

TEST_F(Blocks, PlaneCurvesAgreeWithCoverings) {
  compare_with_coverings([&] {
    const std::string other = one_of({conic(), "x^2 + y^2 - 1", "x - 1", "x*y - a", "x^2 - b"});
    return one_of({"exists", "not exists"}) + " x, y. " + conic() + one_of({inequality(), " = 0"}) + " and " + other +
           inequality() + one_of({"", " and y > 0", " and x + y <= 1"});
  });
}

TEST_F(Blocks, CriticalValuesAgreeWithCoverings) {
  compare_with_coverings([&] {
    const std::vector<std::string> monomials = {"x*y", "y*z", "x^2", "z^2", "x", "y", "a*z"};
    const std::string box =
        one_of({"x^2 + y^2 + z^2 <= 1", "x^2 + y^2 + z^2 = 1", "x > 0 and y > 0 and z >= 0 and x + y + z < 2"});
    return "exists x, y, z. " + box + " and " + sum_of(monomials, 3) + " - a" + one_of({inequality(), " = 0"}) +
           one_of({"", " and x^2 = y*z"});
  });
}

// Both denominators vanish on a line, which solves the equations for each a.
TEST_F(Blocks, CriticalValuesAvoidClearedDenominators) {
  const BlockSystem system = system_of(
      read("let d = 1 + x + z; let e = 2 + y + 3*z; exists x, y, z. x > 0 and y > 0 and z > 0 and x + y + z < 3 and "
           "x*d = a*e and y*d = a*x*e and z*d = a*y*e"));
  const std::optional<Formula> answer = project_on_line(system, system);
  ASSERT_TRUE(answer);
  // With t = a*e/d the solutions are (t, t^2, t^3).
  const Formula along_the_curve =
      read("exists t. t > 0 and t + t^2 + t^3 < 3 and t*(1 + t + t^3) = a*(2 + t^2 + 3*t^3)");
  EXPECT_TRUE(agree_everywhere(*answer, plain_elimination(along_the_curve, std::nullopt))) << text(*answer);
}

TEST_F(Blocks, CountsHoldAtPoints) {
  const Formula system = read("x^2 + y^2 = 2 and (x*y - a)*b = 0");
  const SolutionCounts counts = count_solutions(system, {variable("x"), variable("y")}, {});
  const std::vector<std::pair<std::optional<long>, std::string>> expected = {
      {0, "b != 0 and a^2 > 1"}, {2, "b != 0 and a^2 = 1"}, {4, "b != 0 and a^2 < 1"}, {std::nullopt, "b = 0"}};
  ASSERT_EQ(counts.cases.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    EXPECT_EQ(counts.cases[i].solutions, expected[i].first);
    EXPECT_TRUE(agree_everywhere(counts.cases[i].condition, read(expected[i].second)))
        << text(counts.cases[i].condition);
  }
}

TEST_F(Blocks, EachPortionOfARaceFindsTheAnswer) {
  const Formula question = read("exists x, y. x^3 + y^3 = a and x^2 + y^2 <= b"), whole = eliminate(question).answer;
  for (const int count : {2, 13}) {
    for (int index = 0; index < count; ++index) {
      EXPECT_TRUE(agree_everywhere(eliminate(question, {.portion = {index, count}}).answer, whole))
          << index << " of " << count;
    }
  }
}

}  // namespace
}  // namespace thom
