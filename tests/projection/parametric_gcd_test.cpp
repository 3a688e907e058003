#include "projection/parametric_gcd.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/projection/dice.hpp"

namespace thom::parametric_gcd_test {
namespace {

const Variable vx = variable_at(0);
const Polynomial x(vx), a(variable_at(1)), b(variable_at(2)), c(variable_at(3));

// At each point of a small grid, exactly one case holds, and its gcd is right.
void check_by_specialising(const Polynomial& p, const Polynomial& q, const std::vector<GcdCase>& cases,
                           const ComplexSystem& assumption = {}) {
  for (long point = 0; point < 49; ++point) {
    const auto at = [&](const Polynomial& f) {
      return f.substituted(variable_at(1), point / 7 - 3).substituted(variable_at(2), point % 7 - 3);
    };
    const auto vanishes = [&](const Polynomial& f) { return at(f).is_zero(); };
    const auto holds = [&](const ComplexSystem& system) {
      return std::ranges::all_of(system.zeros, vanishes) && std::ranges::none_of(system.nonzeros, vanishes);
    };
    if (!holds(assumption)) continue;
    ASSERT_EQ(std::ranges::count_if(cases, holds, &GcdCase::condition), 1) << "point " << point;
    const Polynomial found = at(std::ranges::find_if(cases, holds, &GcdCase::condition)->gcd);
    ASSERT_EQ(found.normalised(), gcd(at(p), at(q)).normalised()) << "point " << point;
  }
}

Polynomial gcd_where(const std::vector<GcdCase>& cases, const Polynomial& equation) {
  for (const GcdCase& one : cases) {
    if (one.condition.zeros == std::vector{equation}) return one.gcd;
  }
  return {};
}

TEST(ParametricGcd, TwoQuadratics) {
  const Polynomial p = a * x * x + a * x + 1, q = b * x * x + b * x + 1;
  const std::vector<GcdCase> cases = parametric_gcd(p, q, vx);
  EXPECT_EQ(cases.size(), 3);
  check_by_specialising(p, q, cases);
  EXPECT_EQ(parametric_gcd(p, q, vx, {{a - b}, {a}}).size(), 1);
}

TEST(ParametricGcd, ACommonFactorAndAnAlgebraicCase) {
  const Polynomial p = pow(x, 4) - a * a * x * x + (a * a + a) * x - pow(a, 3) - a * a;
  const Polynomial q = a * pow(x, 3) + (1 - a * a) * x * x - a * x;
  const std::vector<GcdCase> cases = parametric_gcd(p, q, vx);
  EXPECT_EQ(cases.size(), 4);
  EXPECT_EQ(gcd_where(cases, a), x * x);
  EXPECT_EQ(gcd_where(cases, a + 1), pow(x, 3) - x);
  EXPECT_EQ(gcd_where(cases, pow(a, 4) + a - 1), (x - a) * (a * x + 1));
  check_by_specialising(p, q, cases);
}

TEST(ParametricGcd, ContentsMakeOneCaseEach) {
  const Polynomial p = a * (a - 1) * (a - 2) * x * x + a * (a - 2) * (a + 1) * x + a * (a + 1) * (a + 3);
  const Polynomial q = (a - 2) * (a + 2) * (a - 1) * (x + a + 3);
  const std::vector<GcdCase> cases = parametric_gcd(p, q, vx);
  EXPECT_EQ(cases.size(), 5);
  EXPECT_EQ(gcd_where(cases, a), x + 3);
  EXPECT_EQ(gcd_where(cases, a + 3), x);
  EXPECT_EQ(gcd_where(cases, pow(a, 3) - a * a - 5 * a + 9), x + a + 3);
  check_by_specialising(p, q, cases);
}

TEST(ParametricGcd, KeepsCasesThatOnlyComplexParametersReach) {
  EXPECT_EQ(gcd_where(parametric_gcd(x * x + 1, x - a, vx), a * a + 1), x - a);
}

TEST(ParametricGcd, AgreesWithSpecialisedInput) {
  Dice dice(6);
  for (int round = 0; round < 150; ++round) {
    SCOPED_TRACE(round);
    const Polynomial common = round % 4 == 0 ? dice.polynomial({1, 1, 1}, 2, 1) : 1;
    const Polynomial p = common * dice.polynomial({3, 1, 1}, 4, 1), q = common * dice.polynomial({2, 1, 1}, 3, 1);
    const ComplexSystem assumption = round % 5 == 0 ? ComplexSystem{{a * b - a}, {a + b}} : ComplexSystem();
    check_by_specialising(p, q, parametric_gcd(p, q, vx, assumption), assumption);
    if (HasFatalFailure()) return;
  }
}

TEST(ComplexSystem, Solvability) {
  EXPECT_TRUE(is_solvable({{a * a + 1, b * b + 1}, {a - b}}));
  EXPECT_FALSE(is_solvable({{a * a + 1, b * b + 1}, {a - b, a + b}}));
  EXPECT_FALSE(is_solvable({{a * b - 1, a * c, c - b}, {}}));
  EXPECT_TRUE(is_solvable({{a * c - b, a * a - 2}, {c, b - 1}}));
  EXPECT_FALSE(is_solvable({{a * c * c + b * c + 1, b * b - 4 * a}, {b * c + 2}}));
  EXPECT_FALSE(is_solvable({{a * a - 2, b * b - 2}, {(a * a - b * b) * c + a * a - 2}}));
}

}  // namespace
}  // namespace thom::parametric_gcd_test
