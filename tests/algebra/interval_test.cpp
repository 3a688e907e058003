#include "algebra/interval.hpp"

#include <gtest/gtest.h>

#include "tests/projection/dice.hpp"

namespace thom {
namespace {

// Around the point, which is often a closed end of it.
Interval interval_around(const Rational& point, Dice& dice) {
  Interval interval;
  for (const long direction : {-1, 1}) {
    const long distance = dice.between(0, 4);
    if (distance == 4) continue;
    Interval::End& end = direction < 0 ? interval.low : interval.high;
    end = {Sign::zero, point + Rational(direction * distance, 2), distance > 0 && dice.between(0, 1) == 0};
  }
  return interval;
}

TEST(Interval, EnclosesTheValuesAtItsPoints) {
  Dice dice(5);
  int decided = 0;
  for (int round = 0; round < 3000; ++round) {
    const Rational point[] = {Rational(dice.between(-4, 4), 2), Rational(dice.between(-4, 4), 2)};
    const Interval box[] = {interval_around(point[0], dice), interval_around(point[1], dice)};
    const SideOf side_of = [&](Variable x) -> const Interval& { return box[index_of(x)]; };
    const Polynomial p = dice.polynomial({3, 4}, 2);
    const Relation signs = signs_on_box(p.terms(), side_of);
    ASSERT_TRUE(admits(signs, p.evaluated([&](Variable x) { return point[index_of(x)]; }).sign())) << round;
    decided += is_one_sign(signs) ? 1 : 0;

    const long exponent = dice.between(1, 4);
    const Interval power = interval_around(pow(point[0], exponent), dice);
    ASSERT_TRUE(widened(roots_within(box[0], exponent, power)).contains(point[0])) << round;
    ASSERT_TRUE(box[0].contains(0) || reciprocal(box[0]).contains(1 / point[0])) << round;
  }
  EXPECT_GT(decided, 300);
}

}  // namespace
}  // namespace thom
