#include "tarski/search/nonlinear/finite_system.hpp"

#include <gtest/gtest.h>

#include "lang/formula_walk.hpp"
#include "tarski/block/finite_projection.hpp"
#include "tarski/eliminate.hpp"
#include "tests/lifting/systems/families.hpp"
#include "tests/projection/dice.hpp"

namespace thom::finite_system_test {

const Variable vx = variable_at(0), vy = variable_at(1), vz = variable_at(2);
const Polynomial x(vx), y(vy), z(vz);

Formula zero(const Polynomial& p) { return Formula::atom(p, Relation::equal); }
Formula positive(const Polynomial& p) { return Formula::atom(p, Relation::greater); }

bool is_true_by_cells(const Formula& sentence) { return eliminate(sentence, {.engine = Engine::cad}).answer.is_true(); }

Formula random_system(Dice& dice) {
  const auto roll = [&](long terms) { return dice.polynomial({2, 2}, terms, 2); };
  const Formula first = dice.between(0, 3) == 0 ? zero(roll(2)) || zero(roll(2)) : zero(roll(4));
  return first && zero(roll(4)) && Formula::atom(roll(2), static_cast<Relation>(dice.between(3, 7)));
}

TEST(FiniteSystemSearch, AgreesWithCells) {
  Dice dice(1);
  int models = 0, refutations = 0;
  for (int round = 0; round < 200; ++round) {
    const Formula formula = random_system(dice);
    const std::optional<search::Conclusion> conclusion = search::decide_finite_system(formula);
    if (!conclusion) continue;
    ASSERT_EQ(conclusion->model.has_value(), is_true_by_cells(Formula::exists({vx, vy}, formula))) << round;
    ASSERT_TRUE(!conclusion->model || conclusion->model->satisfies(formula)) << round;
    ++(conclusion->model ? models : refutations);
  }
  EXPECT_GT(models, 40);
  EXPECT_GT(refutations, 20);
}

TEST(FiniteSystemSearch, ExcludedCurvesAndOtherVariables) {
  const Formula with_line = zero(x * (x * x + y * y - 3)) && zero(x * (x - y * y));
  EXPECT_FALSE(search::decide_finite_system(with_line));
  const std::optional<search::Conclusion> found = search::decide_finite_system(with_line && positive(x));
  EXPECT_TRUE(found && found->model && found->model->satisfies(with_line && positive(x)));

  const Formula points = zero(x * x - 2) && zero(x * y - 1) && positive(z - x);
  EXPECT_FALSE(search::decide_finite_system(points));
  const std::optional<search::Conclusion> refuted = search::decide_finite_system(points && positive(y - 1));
  EXPECT_TRUE(refuted && !refuted->model);
}

TEST(FiniteProjection, AgreesWithCells) {
  Dice dice(2);
  int nonempty = 0;
  for (int round = 0; round < 150; ++round) {
    const Formula body = random_system(dice);
    const Formula formula = round % 3 == 0   ? Formula::exists({vy}, body)
                            : round % 3 == 1 ? Formula::forall({vx}, !body)
                                             : Formula::exists({vz}, body && zero(z * z - x - y));
    const std::optional<Formula> answer = eliminate_by_finite_projection(formula);
    if (!answer) continue;
    ASSERT_TRUE(may_be_finite_projection(formula));
    ASSERT_FALSE(answer->has_quantifier());
    ASSERT_TRUE(is_true_by_cells(Formula::forall({vx, vy}, equivalence(formula, *answer)))) << round;
    nonempty += !answer->is_constant();
  }
  EXPECT_GT(nonempty, 40);
}

TEST(FiniteProjection, KatsuraOnOneVariable) {
  std::vector<Formula> equations;
  for (const Polynomial& p : katsura(5)) equations.push_back(zero(p));
  std::vector<Variable> bound = first_variables(6);
  bound.erase(bound.begin());
  const Formula answer =
      eliminate_by_finite_projection(Formula::exists(bound, Formula::all_of(equations))).value_or(Formula());
  EXPECT_TRUE(substituted(answer, vx, 1).is_true());
  EXPECT_TRUE(substituted(answer, vx, Rational(1, 2)).is_false());
  long degree = 0;
  for (const Formula& atom : atoms_of(answer)) degree += atom.is_equation() ? atom.polynomial().total_degree() : 0;
  EXPECT_EQ(degree, 32);
}

}  // namespace thom::finite_system_test
