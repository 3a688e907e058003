#include "lifting/solutions.hpp"

#include <gtest/gtest.h>

#include "algebra/factor.hpp"
#include "lifting/describe.hpp"
#include "lifting/isolation/integer_roots.hpp"
#include "projection/sturm_habicht.hpp"
#include "tests/projection/dice.hpp"

namespace thom {
namespace {

const Variable vx = variable_at(0), vy = variable_at(1);
const Polynomial x(vx), y(vy);
constexpr Sign minus = Sign::negative, plus = Sign::positive;

// The intervals are disjoint, each holds one root, and none is missed.
void check_isolation(const Polynomial& p) {
  const Univariate dense = to_univariate(p);
  const std::vector<Isolation> roots = isolate_real_roots(dense);
  ASSERT_EQ(std::ssize(roots), tarski_query(p, 1, vx));
  Polynomial rest = p;
  for (const auto& [lower, upper] : roots) {
    if (lower == upper) rest = exact_quotient(rest, x * lower.denominator() - lower.numerator());
  }
  for (std::size_t i = 0; i < roots.size(); ++i) {
    const auto& [lower, upper] = roots[i];
    ASSERT_TRUE(lower <= upper && (i == 0 || roots[i - 1].upper <= lower));
    ASSERT_TRUE(lower == upper || (rest.specialised(vx, lower) * rest.specialised(vx, upper)).constant_term() < 0);
  }
}

TEST(IntegerRoots, RandomProducts) {
  Dice dice(7);
  for (int round = 0; round < 600; ++round) {
    Polynomial product = 1, squarefree = 1;
    for (int i = 0; i < 4; ++i) {
      product *= dice.polynomial({dice.between(1, 4)}, 4, 1L << dice.between(1, round % 2 == 0 ? 3 : 40));
    }
    for (const Factor& part : squarefree_factor(product).factors) squarefree *= part.base;
    SCOPED_TRACE(round);
    if (!squarefree.is_constant()) check_isolation(squarefree);
  }
}

TEST(IntegerRoots, Clusters) {
  const Polynomial huge = Integer(1) << 400;
  check_isolation(pow(x, 40) - 2 * pow(100 * x - 1, 2));
  for (const long offset : {-1, 1}) {
    check_isolation(pow(x * x - 2, 2) * pow(x + 7, 3) * huge + offset);
    check_isolation((x * x - x - 1) * (pow(x * x - x - 1, 2) * huge + offset));
    check_isolation(pow(x * x - 3 * huge, 2) * huge + offset * x);
  }
}

TEST(TriangularSystem, ThomCodesOfACubic) {
  const std::vector system{pow(x, 3) - 3 * x + 1};
  const std::vector<std::vector<Sign>> codes{{plus, minus, plus}, {minus, plus, plus}, {plus, plus, plus}};
  const std::vector<std::string> decimals{"-1.879385", "0.347296", "1.532089"};
  const auto isolated = solve_by_isolation(system).value_or(std::vector<TriangularSolution>());
  const auto coded = solve_by_sign_determination(system).value_or(std::vector<TriangularSolution>());
  ASSERT_TRUE(isolated.size() == 3 && coded.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) {
    EXPECT_EQ(isolated[i].coordinates[0].code, codes[i]);
    EXPECT_EQ(coded[i].coordinates[0].code, codes[i]);
    EXPECT_EQ(decimal(isolated[i].values[0], 6), decimals[i]);
  }
}

TEST(TriangularSystem, IsolationAgreesWithSignDetermination) {
  Dice dice(8);
  long solutions = 0, multiple = 0, infinite = 0;
  for (int round = 0; round < 300; ++round) {
    std::vector<Polynomial> system;
    for (std::size_t level = 0; level <= round % 3; ++level) {
      std::vector<long> degrees(level, 1);
      degrees.push_back(round % 3 == 0 ? 5 : round % 3 == 1 ? 2 : 1);
      Polynomial p;
      while (!p.contains(variable_at(level))) p = dice.polynomial(degrees, 4, 2) * dice.polynomial(degrees, 3, 2);
      system.push_back(round % 3 == 2 ? p + dice.between(-1, 1) : p);
    }
    SCOPED_TRACE(round);
    const auto isolated = solve_by_isolation(system), coded = solve_by_sign_determination(system);
    ASSERT_EQ(isolated.has_value(), coded.has_value());
    if (!isolated || !coded) {
      ++infinite;
      continue;
    }
    ASSERT_EQ(isolated->size(), coded->size());
    for (std::size_t i = 0; i < coded->size(); ++i) {
      ASSERT_EQ((*isolated)[i].coordinates, (*coded)[i].coordinates);
      ++solutions;
      multiple += (*coded)[i].multiplicity() > 1;
    }
  }
  EXPECT_TRUE(solutions > 300 && multiple > 20 && infinite > 0) << solutions << " " << multiple << " " << infinite;
}

std::string listed(const CurveIntersection& meeting) {
  std::string text;
  for (const SamplePoint& point : meeting.points) {
    text += "(" + decimal(*point.find(vx), 1) + "," + decimal(*point.find(vy), 1) + ")";
  }
  return text;
}

TEST(Curves, Intersections) {
  EXPECT_EQ(listed(intersect_curves((y * y + 6) * (x - 1) - y * (x * x + 1), (x * x + 6) * (y - 1) - x * (y * y + 1),
                                    vx, vy)),
            "(2.0,2.0)(2.0,3.0)(3.0,2.0)(3.0,3.0)");
  // The resultant vanishes at x = 0 too, where both degrees drop.
  EXPECT_EQ(listed(intersect_curves(x * y + 1, x * pow(y, 3) + y + 1, vx, vy)), "(-0.6,1.6)(1.6,-0.6)");
  EXPECT_EQ(listed(intersect_curves(x * x - 2, y * y - x, vx, vy)), "(1.4,-1.2)(1.4,1.2)");
  EXPECT_EQ(listed(intersect_curves(x * x + y * y - 1, y - 1, vx, vy)), "(0.0,1.0)");
  EXPECT_EQ(listed(intersect_curves(x - 1, x - 2, vx, vy)), "");
}

TEST(Curves, ASharedComponent) {
  const CurveIntersection meeting = intersect_curves(pow(y - x, 2) * x * (x - 1), pow(y - x, 2) * y, vx, vy);
  EXPECT_EQ(meeting.shared, y - x);
  EXPECT_EQ(listed(meeting), "(1.0,0.0)");
}

}  // namespace
}  // namespace thom
