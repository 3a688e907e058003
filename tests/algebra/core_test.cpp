#include <gtest/gtest.h>

#include <atomic>

#include "algebra/ball.hpp"
#include "algebra/factor.hpp"
#include "algebra/modular/degree_patterns.hpp"
#include "tests/projection/dice.hpp"

namespace thom {
namespace {

TEST(Polynomial, ArithmeticAgreesWithEvaluation) {
  Dice dice(1);
  for (int round = 0; round < 200; ++round) {
    const std::vector<long> degrees(dice.between(1, 14), dice.between(1, round % 10 == 0 ? 200 : 3));
    const Polynomial p = dice.polynomial(degrees, 3), q = dice.polynomial({2, 0, 1}, 3);
    const auto point = [](Variable x) { return Rational(static_cast<long>(index_of(x)) - 3, 2); };
    const Rational a = p.evaluated(point), b = q.evaluated(point);
    EXPECT_EQ((p * q - p + q).evaluated(point), a * b - a + b);
    EXPECT_EQ((p + q) - q, p);
    EXPECT_EQ(Polynomial::from_terms(p.terms()).hash(), p.hash());
    EXPECT_EQ(Polynomial::from_coefficients(p.coefficients(variable_at(0)), variable_at(0)), p);

    std::vector<Ball> balls;
    std::vector<const Ball*> values;
    balls.reserve(p.variables().size());
    for (const Variable x : p.variables()) values.push_back(&balls.emplace_back(point(x), 30));
    const Ball enclosure = enclose(p, values, 30);
    EXPECT_TRUE(enclosure.lower() <= a && a <= enclosure.upper());
  }
}

TEST(Polynomial, FactorsMultiplyBack) {
  Dice dice(2);
  for (int round = 0; round < 200; ++round) {
    const Polynomial repeated = dice.polynomial({1, 2, 1}, 2), p = dice.polynomial({2, 1, 1}, 3) * repeated * repeated;
    const Factorisation found = factor(p);
    Polynomial product = found.constant;
    for (const auto& [base, multiplicity] : found.factors) product *= pow(base, multiplicity);
    EXPECT_EQ(product, p);
  }
}

TEST(Polynomial, DegreePatternsNeverCallAProductIrreducible) {
  Dice dice(4);
  int proved = 0;
  for (int round = 0; round < 400; ++round) {
    const Polynomial x(variable_at(0));
    const auto random = [&] { return dice.polynomial({dice.between(1, 30)}, 8, 50) * x + dice.between(1, 9); };
    const Polynomial p = random(), q = random();
    if (p.is_constant() || q.is_constant()) continue;
    EXPECT_FALSE(has_irreducible_degree_patterns(to_univariate(p * q)));
    proved += has_irreducible_degree_patterns(to_univariate(p)) ? 1 : 0;
  }
  EXPECT_GT(proved, 300);
}

TEST(Rational, SimplestBetweenAgreesWithSearch) {
  Dice dice(3);
  for (int round = 0; round < 500; ++round) {
    const Rational low(dice.between(-30, 30), dice.between(1, 12)), high = low + Rational(1, dice.between(1, 40));
    long denominator = 1;
    while (Rational((low * denominator).floor() + 1, denominator) >= high) ++denominator;
    EXPECT_EQ(simplest_between(low, high), Rational((low * denominator).floor() + 1, denominator));
  }
}

}  // namespace
}  // namespace thom
