// Random formulas seldom have the shapes that special rules look for, so each rule has patterns here that are filled in
// at random. Before and after the rule, a plain covering decides the formula at small values of the parameters, where
// coefficients, determinants and discriminants often vanish.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "runtime/effort.hpp"
#include "tarski/rewrite/independent_parts.hpp"
#include "tarski/rewrite/named_terms.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tests/lang/reading.hpp"
#include "tests/projection/dice.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom::rules_test {
namespace {

// `#` is a number or a parameter, `$` a number, `@` is < or <=, and `?` any relation.
std::string filled(const std::string& pattern, Dice& dice) {
  const std::map<char, std::vector<std::string>> choices{
      {'#', {"a", "b", "(-a)", "(a-b)", "0", "1", "(-1)", "2"}},
      {'$', {"0", "1", "(-1)", "2", "(-2)"}},
      {'@', {"<", "<="}},
      {'?', {"<", "<=", "=", "!=", ">", ">="}},
  };
  std::string text;
  for (const char c : pattern) {
    const auto found = choices.find(c);
    text += found == choices.end() ? std::string(1, c) : found->second[dice.between(0, std::ssize(found->second) - 1)];
  }
  return text;
}

const std::map<std::string_view, std::vector<std::string>> patterns{
    {"sparse linear sweep", {"exists x, y, z. # @ x @ y + # and x @ # and $*y + z ? # and z @ x + $"}},
    {"rotations",
     {"exists x, y. x^2 + y^2 = 1 and #*x + #*y + $*x^2 + $*y^2 ? #", "exists x, y. x^2 + y^2 = 1 and #*x + #*y ? #",
      "exists x, y. x^2 + y^2 = 1 and a*x - b*y = # and 2*(a*y + b*x) = #",
      "exists x, y, z. x^2 + y^2 = 1 and (z + a)*x = # and (z + a)*y = # and z ? #"}},
    {"linear equation", {"exists x. 2*x = # and x^3 ? #"}},
    {"unbounded variable", {"exists x. #*x @ x^5 and #*x^3 != #"}},
    {"degree shift", {"exists x. x^6 + #*x^3 ? #", "exists x. x ? 0 and x^4 + #*x^2 ? #"}},
    {"translation", {"exists x, y. (x - y)^2 ? # and x - y ? #"}},
    {"scaling",
     {"exists x, y. x^2 ? #*y^2 and x ? #*y", "exists x, y. x^2 + #*x*y ? #*y^2 and x*y ? #*y^2",
      "exists x. forall y. x*y ? #*x^2 or #*x^3 ? y^3"}},
    {"reduction of equations", {"exists x, y. x^2 + y^2 = # + 1 and (x - 1)^2 + y^2 = #"}},
    {"parametric linear equation", {"exists x. a*x = # and x^3 ? #"}},
    {"split on equations", {"exists x. (x^2 = a or x^2 = b) and x^3 ? #"}},
    {"linear block", {"exists x, y, z. # @ x @ y and (y @ z ? # or y + z @ # @ z)"}},
    {"pairs of bounds", {"exists x. # @ x and # @ 2*x and a^2*x + x @ #"}},
    {"quadratic equation", {"exists x. a*x^2 + #*x = # and x^3 ? #"}},
    {"linear test points", {"exists x. a*x ? # and #*x ? #"}},
    {"quadratic test points", {"exists x. a*x^2 ? #*x + # and #*x ? #"}},
    {"gcd of equations",
     {"exists x. a*x^3 + #*x = # and x^3 + #*x^2 = # and x ? #",
      "exists x. (x^2 + a)*(x - $) + b = 0 and (x^2 + a)*(b*x^2 + $*x + $) + b*(x + $) = 0 and x ? $"}},
    {"root counting",
     {"exists x. 0 @ x and x^3 + #*x + # @ 0", "exists x. x^3 + #*x = # and x ? # and (x + a + b + $)^2*(x - #) ? #"}},
    {"signs of coefficients",
     {"exists x, y > 0. 0 @ #*x + #*y", "exists x, y > 0. 0 @ #*x + #*y + # and 0 @ #*x + $*y",
      "exists x, y, z > 0. 0 @ #*x + #*y and 0 @ #*y + $*z"}},
    {"faces",
     {"exists x, y. 0 @ x and 0 @ y and #*x^2 + #*x*y + #*y^2 + #*x + #*y + # < 0",
      "exists x, y. # <= x <= # and 0 <= y <= 1 and x + y <= # and #*x^2 + #*x*y + #*y^2 + #*x + # @ 0",
      "exists x, y. $ @ x @ y and x + y @ 2 and $ @ y and #*x^2 + #*x*y + #*y^2 + #*y < #",
      "exists x, y, z >= 0. x^2 + #*y^2 + z^2 + #*x*y + #*x*z + $*y*z < 0"}},
    {"ends and vertex",
     {"exists x. # @ x @ # and #*x^2 + #*x + # @ 0", "exists x. # @ x and $ @ x and #*x^2 + #*x + # @ 0",
      "exists x, y. 0 @ x @ 1 and x @ y @ # and #*x*y + #*y + #*x @ #"}},
    {"intermediate values",
     {"exists x, y. 0 @ x @ y @ # and x*y + #*x + #*y^2 = #",
      "exists x, y. x^2 + #*y^2 @ # and $ @ y and a*x*y + #*x = #"}},
    {"split for extreme values", {"exists x. 0 @ x @ 2 and (#*x^2 + a*x @ # or b*x^2 + x ? #)"}},
    {"split on alternatives", {"exists x. x^3 ? # and (x^2 + a*x @ # or b*x^2 + x ? #)"}},
    {"critical points", {"exists x. #*x^2 + #*x + # @ 0 and #*x^4 + #*x^3 + #*x + # @ 0"}},
    {"rational ellipse",
     {"exists x, y. x^2 + y^2 = 1 and #*x + #*y ? # and x*y ? #",
      "exists x, y. (x - #)^2 + 4*(y - #)^2 = a^2 and x + #*y ? #",
      "exists x, y. (x + #*y)^2 + (y - #)^2 = 4 and #*x^2 + y ? #"}},
    {"boundary of an ellipse",
     {"exists x, y. (x - #)^2 + 4*y^2 @ a^2 and #*x^2 + $*x*y + #*y^2 + #*y @ #",
      "exists x, y. (x + y)^2 + y^2 @ 4 and (x - #)^2 + (y - $)^2 @ #"}},
    {"S-lemma",
     {"exists x, y. (x - #)^2 + x*y + y^2 @ # and #*x^2 + $*x*y + #*y^2 + #*y @ #",
      "exists x, y. (1 + a^2)*x^2 + y^2 + #*y = # and #*x^2 + #*y^2 + #*x @ #",
      "exists x, y, z. x^2 + (y - $)^2 + 2*z^2 ? # and #*x^2 + $*y*z + #*z^2 + #*x @ #"}},
    {"sign symmetry",
     {"exists x, y. #*x^2 + #*x*y + y^4 ? # and x*y ? #", "exists x, y. x^3 + #*y = #*x and #*x^2 + x*y ? #"}},
    {"elementary symmetric functions",
     {"exists x, y. # @ x and # @ y and x^2 + y^2 ? # and x*y ? #",
      "exists x, y. # @ x @ y @ # and x^2 + y^2 + #*x*y ? #",
      "exists x, y, z. 0 < x < y < z @ 2 and x + y + z = 3 and x*y*z ? #",
      "exists x, y, z > 0. x + y > z and y + z > x and z + x > y and x + y + z = 2 and x^2 + y^2 + z^2 ? #",
      "exists x, y, z, w. 0 < x < y < z < w and x + y + z + w = 4 and x^2 + y^2 + z^2 + w^2 ? # + 3"}},
    {"few distinct coordinates",
     {"exists x, y, z. x + y + z ? # and x^2 + y^2 + z^2 + $*(x*y + y*z + z*x) ? #",
      "exists x, y, z, w >= 0. x + y + z + w = 2 and x^2 + y^2 + z^2 + w^2 ? # + 2"}},
};

class Rules : public testing::Test {
 protected:
  Formula read(const std::string& text) { return reader_.query(source_of(text)).formula; }

  // Nothing if it takes too long.
  std::optional<bool> truth_at(const Formula& formula, long a, long b) {
    const Formula sentence = substituted(substituted(formula, a_, a), b_, b);
    return within(20 * millisecond, [&] {
      return (sentence.has_quantifier() ? plain_elimination(sentence, std::nullopt) : sentence).is_true();
    });
  }

  Reader reader_;
  Variable a_ = read("a > 0").polynomial().main_variable(), b_ = read("b > 0").polynomial().main_variable();
};

// THOM_FORMULAS sets how often each rule is tried.
TEST_F(Rules, EachKeepsTheTruthOfWhatItMatches) {
  const char* setting = std::getenv("THOM_FORMULAS");
  const unsigned count = setting == nullptr ? 40 : std::stoul(setting);
  for (const Rule& rule : rewrite_rules()) {
    std::map<bool, unsigned> compared;
    for (unsigned seed = 0; seed < count; ++seed) {
      Dice dice(seed);
      const std::vector<std::string>& own = patterns.at(rule.name);
      const std::string text = filled(own[seed % own.size()], dice);
      const Formula before = read(text), after = rewrite(before, {}, {&rule, 1});
      if (after == rewrite(before, {}, std::span<const Rule>())) continue;
      for (int point = 0; point < 6; ++point) {
        const long a = dice.between(-2, 2), b = dice.between(-2, 2);
        const std::optional<bool> expected = truth_at(before, a, b),
                                  found = expected ? truth_at(after, a, b) : expected;
        if (!found) continue;
        ASSERT_EQ(found, expected) << rule.name << ": " << text << " at a = " << a << ", b = " << b;
        ++compared[*found];
      }
    }
    EXPECT_GE(compared[true] + compared[false], count) << rule.name;
    EXPECT_GT(compared[true], 0U) << rule.name;
  }
}

TEST_F(Rules, StructureGivesKnownAnswers) {
  const auto expect_answer = [&](const std::string& question, const std::string& answer) {
    const Formula found = rewrite(rewrite_by_structure(read(question), {}).value_or(read(question)), {}, RuleSet::all);
    ASSERT_FALSE(found.has_quantifier()) << question;
    EXPECT_TRUE(agree_everywhere(found, read(answer))) << question;
  };
  // Horn's form is copositive, and on the boundary of the cone.
  expect_answer("forall p, q, r, s, t >= 0. (p + q + r + s + t)^2 >= a*(p*q + q*r + r*s + s*t + t*p)", "a <= 4");
  expect_answer("forall c, s. c^2 + s^2 = 1 -> a*c + b*s <= 1", "a^2 + b^2 <= 1");
  expect_answer("forall x, y, z. 0 <= x <= 1 and 0 <= y <= 1 and 0 <= z <= 1 -> a*x*y*z + b*x < 1",
                "b < 1 and a + b < 1");
  EXPECT_FALSE(rewrite_by_structure(read("exists x. x^3 + a*x = b and x^2 > a"), {}));
}

TEST_F(Rules, AGenericResultIsRightOffItsExceptions) {
  unsigned with_exceptions = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    const std::string text = filled("exists x, y. #*x^2 + #*x + # ? 0 and #*x + #*y ? # and y ? #", dice);
    std::vector<Polynomial> exceptions;
    const Formula generic = rewrite(read(text), {}, RuleSet::quadratic, &exceptions);
    Formula is_excepted = Formula::constant(false);
    for (const Polynomial& p : exceptions) is_excepted = is_excepted || Formula::atom(p, Relation::equal);
    with_exceptions += exceptions.empty() ? 0 : 1;
    EXPECT_TRUE(agree_everywhere(generic || is_excepted, rewrite(read(text), {}, RuleSet::quadratic) || is_excepted))
        << text;
  }
  EXPECT_GE(with_exceptions, 20U);
  std::vector<Polynomial> exceptions;
  EXPECT_TRUE(rewrite(read("exists x. a*x = b"), {}, RuleSet::equations, &exceptions).is_true());
  EXPECT_EQ(exceptions, std::vector{Polynomial(a_)});
}

TEST_F(Rules, NamedTermsExpandToTheSameFormula) {
  for (const std::string text : {"a > 0 and exists x. x^3 + x = (a - 1)*(b - 1)*(c - 1) and x > 1",
                                 "exists x. (2*a + 3*b)^2*x^2 + (4*a + 6*b + 1)*x + c*d < (2*a + 3*b)*c*d"}) {
    const Formula formula = read(text);
    const NamedTerms named = with_named_terms(formula, first_unused_variable(formula)).value();
    EXPECT_LE(named.terms.size(), 2U) << text;
    EXPECT_EQ(named.expanded(named.formula), formula) << text;
  }
  const Formula plain = read("exists x. a*x^2 + b*x + a*b < 0");
  EXPECT_FALSE(with_named_terms(plain, first_unused_variable(plain)));
}

TEST_F(Rules, AnAssumptionLinksIndependentParts) {
  const Formula formula = read("a > 0 or (exists x. x^2 < b) or c*d > 1 or d < 0");
  EXPECT_EQ(independent_parts(formula, {}).size(), 3U);
  const std::vector<IndependentPart> parts = independent_parts(formula, read("a < e and e < c and b > 1"));
  ASSERT_EQ(parts.size(), 2U);
  EXPECT_EQ(parts[0].formula, read("a > 0 or c*d > 1 or d < 0"));
  EXPECT_EQ(parts[1].assumption, read("b > 1"));
}

}  // namespace
}  // namespace thom::rules_test
