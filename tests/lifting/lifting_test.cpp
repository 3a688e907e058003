#include <gtest/gtest.h>

#include <cmath>

#include "lifting/describe.hpp"
#include "tests/projection/dice.hpp"

namespace thom {
namespace {

constexpr Variable first = variable_at(0), second = variable_at(1), third = variable_at(2);

class Lifting : public testing::Test {
 protected:
  void push_last_root(const Polynomial& p) {
    point.push(p.main_variable(), roots_over(p, p.main_variable(), point)->back().value);
  }

  const Polynomial x{first}, y{second}, z{third};
  SamplePoint point;
};

TEST_F(Lifting, ThomCodesOfACubic) {
  using enum Sign;
  const std::vector<std::vector<Sign>> codes{
      {positive, negative, positive}, {negative, positive, positive}, {positive, positive, positive}};
  const std::vector<std::string> decimals{"-1.879385", "0.347296", "1.532089"};
  const std::vector<FibreRoot> roots = *roots_over(x * x * x - 3 * x + 1, first, point);
  ASSERT_EQ(roots.size(), 3);
  for (std::size_t i = 0; i < roots.size(); ++i) {
    point.push(first, roots[i].value);
    EXPECT_EQ(thom_code(first, point).signs, codes[i]);
    EXPECT_EQ(decimal(roots[i].value, 6), decimals[i]);
    point.pop();
  }
}

TEST_F(Lifting, ADefiningPolynomialSplitsOverTheTower) {
  push_last_root(x * x - 2);
  push_last_root(y * y - 2 * x - 3);  // 1 + sqrt(2)
  EXPECT_EQ(sign_at(y + x + 1, point), Sign::positive);
  EXPECT_EQ(sign_at(y - x - 1, point), Sign::zero);
  EXPECT_EQ(thom_code(second, point).polynomial.degree(second), 1);
  EXPECT_EQ(algebraic_value(y, y + x + 1, point, third).code.polynomial, 2 * z - 1);
}

TEST_F(Lifting, ATinyValueIsNotTakenForZero) {
  push_last_root(x * x - 2);
  push_last_root(y * y - 3);
  const Polynomial huge = pow(Integer(10), 200);
  EXPECT_EQ(sign_at(huge * (x * x * y * y - 6) - 1, point), Sign::negative);
  EXPECT_EQ(roots_over(huge * (z - x) * (z - x) * (z + y) - 1, third, point)->size(), 3);
}

TEST_F(Lifting, ATinyRootHasTheNearestDouble) {
  push_last_root((x * x * x + x) * pow(Integer(10), 90) - 2);
  EXPECT_DOUBLE_EQ(point.find(first)->to_double(), 2e-90);
}

TEST_F(Lifting, AFibreOnWhichThePolynomialVanishes) {
  push_last_root(x * x - 2);
  push_last_root(y - x);
  EXPECT_FALSE(roots_over((x * y - 2) * z + y - x, third, point));
  EXPECT_TRUE(roots_over((x * y - 2) * z + y, third, point)->empty());
}

// The roots of a product of known linear factors, against those factors and against floating point.
TEST_F(Lifting, RootsOfProductsOverATower) {
  Dice dice(7);
  for (int round = 0; round < 60; ++round) {
    point = SamplePoint();
    push_last_root(x * x - dice.between(2, 4));
    push_last_root(y * y - x * dice.between(0, 2) - dice.between(1, 3));
    std::vector<Polynomial> values;
    Polynomial product = 1;
    for (long i = dice.between(1, 4); i > 0; --i) product *= z - values.emplace_back(dice.polynomial({1, 1}, 2, 1));
    const std::vector<FibreRoot> roots = *roots_over(product, third, point);
    long total = 0;
    for (const FibreRoot& root : roots) {
      point.push(third, root.value);
      long matches = 0;
      for (const Polynomial& value : values) {
        const double rough =
            value.evaluated([&](Variable v) { return Rational::from_double(point.find(v)->to_double()); }).to_double();
        const bool is_equal = sign_at(z - value, point) == Sign::zero;
        EXPECT_EQ(is_equal, std::abs(rough - root.value.to_double()) < 1e-9);
        matches += is_equal ? 1 : 0;
      }
      EXPECT_EQ(matches, root.multiplicity);
      total += matches;
      point.pop();
    }
    EXPECT_EQ(total, values.size());
  }
}

}  // namespace
}  // namespace thom
