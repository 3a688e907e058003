#include "db/canonical.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "db/record.hpp"
#include "lang/formula_walk.hpp"
#include "lang/read.hpp"

namespace thom {
namespace {

Formula read_formula(const std::string& text) { return Reader().query(decode_source("test", text)).formula; }

std::string key_of(const std::string& text) { return canonical_form({read_formula(text)}).text; }

constexpr int variable_count = 5;

// Small coefficients and few shapes, so that variables often look alike.
Formula random_formula(std::mt19937& random, int depth) {
  const auto variable = [&] { return variable_at(random() % variable_count); };
  if (depth == 0) {
    Polynomial p = static_cast<long>(random() % 2);
    for (unsigned terms = 1 + random() % 3; terms > 0; --terms) {
      const Polynomial term = Polynomial(variable()) * (random() % 2 == 0 ? Polynomial(variable()) : 1);
      p += random() % 2 == 0 ? term : -term;
    }
    return Formula::atom(p, static_cast<Relation>(1 + random() % 6));
  }
  const Formula both = random_formula(random, depth - 1) && random_formula(random, depth - 1);
  return random() % 2 == 0 ? both : !both;
}

Formula shuffled(const Formula& formula, std::mt19937& random) {
  if (!formula.is_junction()) return formula;
  std::vector<Formula> operands = formula.operands();
  std::shuffle(operands.begin(), operands.end(), random);
  for (Formula& operand : operands) operand = shuffled(operand, random);
  return formula.with_operands(operands);
}

Formula disguised(const Formula& formula, int variables, std::mt19937& random) {
  std::vector<int> places(variables);
  std::iota(places.begin(), places.end(), 3);
  std::shuffle(places.begin(), places.end(), random);
  return shuffled(renamed(formula, [&](Variable x) { return variable_at(places[index_of(x)]); }), random);
}

TEST(Record, KeepsItsFormat) {
  const std::string text = "= 1 x1^2 -1 x0;> 1 x1;and 0 1;exists x1 2;formulas 3;numbers";
  const Polynomial x0(variable_at(0));
  const Polynomial x1(variable_at(1));
  const Formula body = Formula::atom(x0 - x1 * x1, Relation::equal) && Formula::atom(x1, Relation::greater);
  EXPECT_EQ(encode({{Formula::exists({variable_at(1)}, body)}, {}}), text);
  EXPECT_EQ(encode(decode(text)), text);
}

TEST(Record, ReadsBackWhatItWrote) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    const Record record{{random_formula(random, 3), read_formula("forall y. 10^40*x < y or y < 0"), {}}, {round, 0}};
    const Record back = decode(encode(record));
    EXPECT_TRUE(back.formulas == record.formulas);
    EXPECT_EQ(back.numbers, record.numbers);
  }
}

TEST(Record, IsAsSmallAsTheGraph) {
  Formula formula = read_formula("x > 0");
  for (long level = 1; level <= 50; ++level) {
    formula = equivalence(formula, Formula::atom(Polynomial(variable_at(0)) - level, Relation::less));
  }
  EXPECT_LT(canonical_form({formula}).text.size(), 10'000U);
}

TEST(Record, RefusesDamagedText) {
  for (const char* text : {"", "formulas 0;numbers", "> 1 x0;formulas 0", "> x0;formulas 0;numbers",
                           "and 0;formulas;numbers", "> 1 x1 x0;formulas 0;numbers", "> 1 x0^0;formulas 0;numbers",
                           "> 1.5;formulas 0;numbers", "? 1 x0;formulas 0;numbers", "true;exists x0;formulas 1;numbers",
                           "formulas;numbers -1", "> 1 x0^99999999999;formulas 0;numbers"}) {
    EXPECT_THROW(decode(text), DamagedRecord) << text;
  }
}

TEST(CanonicalForm, IgnoresNamesOrderScalingAndSyntax) {
  const std::string key = key_of("exists x. a*x^2 + b*x + c = 0 and x > 1");
  EXPECT_EQ(key, key_of("exists t. 2 < 2*t and -r/3 = (q*t + t*t*p)/3"));
  EXPECT_EQ(key, key_of("(declare-const w Real)(declare-const v Real)(declare-const u Real)"
                        "(assert (not (forall ((z Real)) (or (<= z 1) (distinct (+ w (* z (+ v (* z u)))) 0)))))"));
  EXPECT_EQ(key, key_of("[] (c,b,a,x) 3 (E x)[x > 1 /\\ a x^2 + b x + c = 0]. finish"));
  EXPECT_EQ(key_of("exists x. exists y. x^2 < y*a"), key_of("exists v, u. u^2 < v*b"));
}

TEST(CanonicalForm, TellsDifferentQueriesApart) {
  const std::vector<std::string> texts{"exists x. x^2 < a",         "exists x. x^2 <= a",
                                       "forall x. x^2 < a",         "exists a. x^2 < a",
                                       "exists x. x^2 < -a",        "x^2 < a",
                                       "exists x. forall y. x < y", "forall y. exists x. x < y",
                                       "x < 1 and x > 0",           "x < 1 and y > 0"};
  for (const std::string& a : texts) {
    for (const std::string& b : texts) EXPECT_EQ(key_of(a) == key_of(b), a == b) << a << " and " << b;
  }
  const Formula one = read_formula("x > 0");
  const Formula other = read_formula("x > 1");
  EXPECT_NE(canonical_form({one, other}).text, canonical_form({other, one}).text);
}

TEST(CanonicalForm, IsTheSameInDisguiseAndMeansTheSame) {
  std::mt19937 random(2);
  for (int round = 0; round < 500; ++round) {
    const Formula formula = random_formula(random, 1 + round % 3);
    const CanonicalForm form = canonical_form({formula});
    ASSERT_EQ(form.text, canonical_form({disguised(formula, variable_count, random)}).text) << round;

    const Formula back =
        renamed(decode(form.text).formulas[0], [&](Variable x) { return form.variables[index_of(x)]; });
    for (int trial = 0; trial < 10; ++trial) {
      std::vector<long> point(variable_count);
      for (long& value : point) value = static_cast<long>(random() % 5) - 2;
      const auto sign = [&](const Polynomial& p) {
        return p.evaluated([&](Variable x) { return Rational(point[index_of(x)]); }).sign();
      };
      ASSERT_EQ(holds(formula, sign), holds(back, sign)) << round;
    }
  }
}

TEST(CanonicalForm, CopesWithSymmetry) {
  constexpr int count = 200;
  std::mt19937 random(3);
  std::vector<Formula> ring;
  std::vector<Formula> simplex;
  Polynomial sum = -1;
  for (int at = 0; at < count; ++at) {
    const Polynomial x(variable_at(at));
    ring.push_back(Formula::atom(x * Polynomial(variable_at((at + 1) % count)) - 1, Relation::less));
    simplex.push_back(Formula::atom(x, Relation::greater));
    sum += x;
  }
  simplex.push_back(Formula::atom(sum, Relation::equal));
  for (const Formula& formula : {Formula::all_of(ring), Formula::all_of(simplex)}) {
    EXPECT_EQ(canonical_form({formula}).text, canonical_form({disguised(formula, count, random)}).text);
  }
}

}  // namespace
}  // namespace thom
