// Root counting and Hörmander's tables, against the roots of specialised polynomials and against CAD.
#include <gtest/gtest.h>

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "lifting/sample_point.hpp"
#include "tarski/eliminate.hpp"
#include "tarski/hormander/hormander.hpp"
#include "tarski/rewrite/root_counting.hpp"
#include "tests/projection/dice.hpp"

namespace thom::root_counting_test {
namespace {

using enum Relation;

const Variable va = variable_at(0), vb = variable_at(1), vx = variable_at(2), vy = variable_at(3);
const Polynomial a(va), b(vb), x(vx), y(vy);

// Small integers make leading coefficients, discriminants and resultants vanish often.
std::vector<SamplePoint> parameter_grid() {
  std::vector<SamplePoint> grid(49);
  for (long i = 0; i < 49; ++i) {
    grid[i].push(va, Rational(i / 7 - 3));
    grid[i].push(vb, Rational(i % 7 - 3));
  }
  return grid;
}

bool holds_at(const Formula& formula, const SamplePoint& point) {
  return holds(formula, [&](const Polynomial& p) { return sign_at(p, point); });
}

// A sample of each cell into which the polynomials cut the line of x over the point.
std::vector<SamplePoint> cells_over(const SamplePoint& point, const std::vector<Polynomial>& polynomials) {
  Polynomial product = 1;
  for (const Polynomial& p : polynomials) product *= roots_over(p, vx, point) ? p : 1;
  std::vector<SamplePoint> cells;
  const auto add = [&](const Real& value) { cells.emplace_back(point).push(vx, value); };
  const std::vector<FibreRoot> roots = roots_over(product, vx, point).value_or(std::vector<FibreRoot>());
  const Real* previous = nullptr;
  for (const FibreRoot& root : roots) {
    add(simple_rational_between(std::exchange(previous, &root.value), &root.value));
    add(root.value);
  }
  add(simple_rational_between(previous, nullptr));
  return cells;
}

void check_by_specialising(const Formula& body, const Formula& answer, const Formula& context = {}) {
  ASSERT_FALSE(occurs_free(vx, answer));
  for (const SamplePoint& point : parameter_grid()) {
    if (!holds_at(context, point)) continue;
    const auto satisfies = [&](const SamplePoint& cell) { return holds_at(body, cell); };
    ASSERT_EQ(holds_at(answer, point), std::ranges::any_of(cells_over(point, polynomials_of(body)), satisfies))
        << "a = " << point.find(va)->to_double() << ", b = " << point.find(vb)->to_double();
  }
}

Formula by_cad(const Formula& formula) { return eliminate(formula, {.engine = Engine::cad}).answer; }

bool are_equivalent(const Formula& first, const Formula& second) {
  return by_cad(Formula::forall({va, vb}, equivalence(first, second))).is_true();
}

Relation any_relation(Dice& dice) { return static_cast<Relation>(dice.between(1, 6)); }

Formula sign_definite_body(Dice& dice, long degree) {
  const Relation relation = std::array{less, less_equal, greater, greater_equal, equal}[dice.between(0, 4)];
  Formula body = Formula::atom(dice.polynomial({1, 1, degree}, 5, 2), relation);
  const auto end = [&] { return dice.between(0, 2) == 0 ? dice.polynomial({1}, 2, 1) : dice.between(-1, 1); };
  if (dice.between(0, 2) > 0) {
    body = body && Formula::atom(x - end(), dice.between(0, 1) == 0 ? greater : greater_equal);
  }
  if (dice.between(0, 2) == 0) body = body && Formula::atom(2 * x - end(), dice.between(0, 1) == 0 ? less : less_equal);
  return body;
}

TEST(RootCounting, SignDefiniteConditions) {
  Dice dice(11);
  for (int round = 0; round < 100; ++round) {
    SCOPED_TRACE(round);
    const Formula body = sign_definite_body(dice, 2 + round % 4);
    const Formula context = round % 5 == 0 ? Formula::atom(a, greater) : Formula();
    const std::optional<Formula> answer = eliminate_by_root_counting(vx, body, context);
    ASSERT_TRUE(answer);
    ASSERT_NO_FATAL_FAILURE(check_by_specialising(body, answer.value_or(body), context));
  }
}

TEST(RootCounting, AnEquationWithSideConditions) {
  Dice dice(12);
  for (int round = 0; round < 50; ++round) {
    SCOPED_TRACE(round);
    Formula body = Formula::atom(dice.polynomial({1, 1, 2}, 3, 2) + pow(x, 3) * a, equal);
    for (int side = 0; side <= round % 2; ++side) {
      body = body && Formula::atom(dice.polynomial({0, 1, 2}, 3, 2), any_relation(dice));
    }
    const std::optional<Formula> answer = eliminate_by_root_counting(vx, body, {});
    ASSERT_TRUE(answer);
    ASSERT_NO_FATAL_FAILURE(check_by_specialising(body, answer.value_or(body)));
  }
}

// Where a = 0 the equation holds for all x, and the side conditions are on their own.
TEST(RootCounting, AnEquationThatMayVanish) {
  Dice dice(17);
  for (int round = 0; round < 20; ++round) {
    SCOPED_TRACE(round);
    const auto side = [&] { return Formula::atom(dice.polynomial({0, 1, 2}, 4, 2), any_relation(dice)); };
    const Formula body = Formula::all_of({Formula::atom(a * (x - 1), equal), side(), side()});
    ASSERT_NO_FATAL_FAILURE(check_by_specialising(body, eliminate_by_root_counting(vx, body, {}).value_or(body)));
  }
}

TEST(RootCounting, AgreesWithCad) {
  Dice dice(13);
  for (int round = 0; round < 30; ++round) {
    const Formula body = sign_definite_body(dice, 3);
    const Formula answer = eliminate_by_root_counting(vx, body, {}).value_or(body);
    ASSERT_TRUE(are_equivalent(answer, by_cad(Formula::exists({vx}, body)))) << "round " << round;
  }
}

TEST(RootCounting, DeclinesOtherShapes) {
  const Formula cubic = Formula::atom(pow(x, 3) + a * x + b, greater), quadric = Formula::atom(x * x - a, less);
  EXPECT_FALSE(eliminate_by_root_counting(vx, cubic && quadric, {}));
  EXPECT_FALSE(eliminate_by_root_counting(vx, cubic || quadric, {}));
}

TEST(RootCounting, ThreeRootsOfACubicInAnInterval) {
  const Formula expected = Formula::atom(4 * pow(a, 3) + 27 * b * b, less) && Formula::atom(a + b + 1, greater) &&
                           Formula::atom(a - b + 1, greater);
  EXPECT_TRUE(are_equivalent(where_tarski_query_is(3, pow(x, 3) + a * x + b, 1, vx, {{{-1}}, {{1}}}), expected));
}

TEST(RootCounting, ConditionsForEachValueOfAQuery) {
  Dice dice(14);
  for (int round = 0; round < 12; ++round) {
    const Polynomial p = round == 0 ? pow(x, 4) + a * x + b : dice.polynomial({1, 1, 4}, 4, 2);
    const Polynomial q = round % 2 == 0 ? 1 : dice.polynomial({1, 0, 2}, 2, 2);
    OpenInterval interval;
    Formula inside;
    if (round % 3 > 0) interval.lower = {-1}, inside = Formula::atom(x + 1, greater);
    if (round % 3 > 1) interval.upper = {1}, inside = inside && Formula::atom(x - 1, less);
    std::map<long, Formula> conditions;
    for (long value = -4; value <= 4; ++value) conditions[value] = where_tarski_query_is(value, p, q, vx, interval);
    for (const SamplePoint& point : parameter_grid()) {
      long sum = 0;
      for (const SamplePoint& cell : cells_over(point, {p})) {
        if (sign_at(p, cell) == Sign::zero && holds_at(inside, cell)) sum += to_int(sign_at(q, cell));
      }
      for (const auto& [value, condition] : conditions) {
        ASSERT_EQ(holds_at(condition, point), value == sum && roots_over(p, vx, point)) << "round " << round;
      }
    }
  }
}

TEST(Hormander, TablesAgreeWithIsolatedRoots) {
  Dice dice(15);
  for (int round = 0; round < 30; ++round) {
    const std::vector polynomials{dice.polynomial({1, 0, 3}, 3, 2), dice.polynomial({1, round % 2, 2}, 3, 2)};
    const std::vector<SignTableCase> cases = sign_tables(polynomials, vx);
    for (const SamplePoint& point : parameter_grid()) {
      SignTable expected(2);
      for (const SamplePoint& cell : cells_over(point, polynomials)) {
        for (const int i : {0, 1}) expected[i].push_back(sign_at(polynomials[i], cell));
      }
      const auto applies = [&](const SignTableCase& one) { return holds_at(one.condition, point); };
      ASSERT_EQ(std::ranges::count_if(cases, applies), 1) << "round " << round;
      ASSERT_EQ(std::ranges::find_if(cases, applies)->table, expected) << "round " << round;
    }
  }
}

TEST(Hormander, AgreesWithCad) {
  Dice dice(16);
  for (int round = 0; round < 80; ++round) {
    const bool has_two_quantifiers = round % 2 == 0;
    const auto atom = [&] {
      return Formula::atom(dice.polynomial({1, !has_two_quantifiers, 2, has_two_quantifiers}, 3, 2),
                           any_relation(dice));
    };
    const auto quantified = [&](Variable v, const Formula& body) {
      return dice.between(0, 1) == 0 ? Formula::exists({v}, body) : Formula::forall({v}, body);
    };
    const Formula first = atom(), second = atom();
    const Formula formula = quantified(vx, quantified(vy, dice.between(0, 1) == 0 ? first && second : first || second));
    ASSERT_TRUE(are_equivalent(eliminate_by_sign_tables(formula), by_cad(formula))) << "round " << round;
  }
}

TEST(RootCounting, AtLeastSoManyRootsBetweenBounds) {
  const Polynomial polynomials[] = {x * x * x + a * x + b, a * x * x * x + b * x * x - a * x, (x - a) * (x * x - b)};
  const Formula intervals[] = {Formula(), Formula::atom(x, greater),
                               Formula::atom(x + 1, greater_equal) && Formula::atom(x - a, less_equal),
                               Formula::atom(x - b, greater_equal) && Formula::atom(x - 2, less)};
  for (const Polynomial& p : polynomials) {
    for (const Formula& interval : intervals) {
      const Formula body = Formula::atom(p, equal) && interval;
      for (long count = 1; count <= 3; ++count) {
        const Formula answer = has_at_least_roots(count, vx, body, {}).value();
        for (const SamplePoint& point : parameter_grid()) {
          long found = 0;
          bool is_sector = true;
          for (const SamplePoint& cell : cells_over(point, polynomials_of(body))) {
            if (holds_at(body, cell)) found += is_sector ? count : 1;
            is_sector = !is_sector;
          }
          ASSERT_EQ(holds_at(answer, point), found >= count);
        }
      }
    }
  }
}

}  // namespace
}  // namespace thom::root_counting_test
