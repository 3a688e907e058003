#include "projection/variable_order.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "projection/operators.hpp"
#include "tests/projection/dice.hpp"

namespace thom {
namespace {

constexpr OrderHeuristic all_heuristics[] = {OrderHeuristic::trial_projection, OrderHeuristic::brown,
                                             OrderHeuristic::degree_sum};

// The sum of the total degrees in the whole projection under this order.
long size_of_projection(const std::vector<Polynomial>& polynomials, const std::vector<Variable>& order) {
  std::vector<Polynomial> ordered;
  ordered.reserve(polynomials.size());
  for (const Polynomial& p : polynomials) {
    ordered.push_back(p.renamed([&](Variable v) { return variable_at(std::ranges::find(order, v) - order.begin()); }));
  }
  Projector projector;
  long size = 0;
  for (const ProjectionLevel& level : project(ordered, order.size(), ProjectionOperator::lazard, projector).levels) {
    for (const ProjectionFactor& factor : level.factors) size += factor.polynomial.total_degree();
  }
  return size;
}

TEST(ChooseOrder, KeepsEachVariableInItsBlock) {
  const std::vector<std::vector<Variable>> blocks{
      {variable_at(1), variable_at(4)}, {variable_at(3)}, {variable_at(0), variable_at(2)}};
  for (unsigned seed = 0; seed < 20; ++seed) {
    Dice dice(seed);
    Projector projector;
    const OrderProblem problem{projector.factors(dice.polynomial({2, 1, 2, 1, 1}, 4)), {}, blocks};
    for (const OrderHeuristic heuristic : all_heuristics) {
      const std::vector<Variable> order = choose_order(problem, heuristic);
      ASSERT_EQ(order.size(), 5);
      auto start = order.begin();
      for (const std::vector<Variable>& block : blocks) {
        EXPECT_TRUE(std::is_permutation(block.begin(), block.end(), start)) << "seed " << seed;
        start += std::ssize(block);
      }
    }
  }
}

TEST(ChooseOrder, GivesSmallerProjectionsThanTheReverseOrder) {
  for (const OrderHeuristic heuristic : all_heuristics) {
    int wins = 0, losses = 0;
    for (unsigned seed = 0; seed < 30; ++seed) {
      Dice dice(seed);
      Projector projector;
      std::vector<long> degrees{1, 2, 3};
      std::rotate(degrees.begin(), degrees.begin() + seed % 3, degrees.end());
      OrderProblem problem{{}, {}, {{variable_at(0), variable_at(1), variable_at(2)}}};
      problem.polynomials = projector.factors(dice.polynomial(degrees, 4) * dice.polynomial(degrees, 3));
      const std::vector<Variable> order = choose_order(problem, heuristic), reverse(order.rbegin(), order.rend());
      const long gain =
          size_of_projection(problem.polynomials, reverse) - size_of_projection(problem.polynomials, order);
      wins += gain > 0 ? 1 : 0;
      losses += gain < 0 ? 1 : 0;
    }
    EXPECT_GT(wins, 2 * losses);
  }
}

}  // namespace
}  // namespace thom
