#include "projection/subresultants.hpp"

#include <gtest/gtest.h>

#include <set>

#include "algebra/modular/resultant.hpp"
#include "projection/chain.hpp"
#include "runtime/race.hpp"
#include "tests/algebra/instruction_sets.hpp"
#include "tests/projection/dice.hpp"

namespace thom::subresultants_test {
namespace {

using Matrix = std::vector<std::vector<Polynomial>>;

Polynomial determinant_by_bareiss(Matrix a) {
  Polynomial previous = 1, sign = 1;
  for (std::size_t k = 0; k < a.size(); ++k) {
    std::size_t pivot = k;
    while (pivot < a.size() && a[pivot][k].is_zero()) ++pivot;
    if (pivot == a.size()) return {};
    if (pivot != k) std::swap(a[k], a[pivot]), sign = -sign;
    for (std::size_t i = k + 1; i < a.size(); ++i) {
      for (std::size_t j = k + 1; j < a.size(); ++j) {
        a[i][j] = exact_quotient(a[i][j] * a[k][k] - a[i][k] * a[k][j], previous);
      }
    }
    previous = a[k][k];
  }
  return sign * previous;
}

// S_j by its definition: the last column holds the polynomials of the rows.
Polynomial sylvester_subresultant(const Polynomial& p, const Polynomial& q, Variable x, long j) {
  const long m = p.degree(x), n = q.degree(x);
  Matrix matrix;
  for (const auto& [source, count] : {std::pair(p, n - j), std::pair(q, m - j)}) {
    for (long shift = count - 1; shift >= 0; --shift) {
      const Polynomial row = source * Polynomial(x, shift);
      matrix.emplace_back();
      for (long power = m + n - j - 1; power > j; --power) matrix.back().push_back(row.coefficient(x, power));
      matrix.back().push_back(row);
    }
  }
  return determinant_by_bareiss(matrix);
}

Polynomial run(const std::optional<ModularResultant>& plan) {
  if (!plan) throw std::logic_error("no plan");
  return plan->run();
}

const Variable vx = variable_at(0);
const Polynomial x(vx), a(variable_at(1)), b(variable_at(2)), c(variable_at(3));

TEST(Subresultants, WorkedExamples) {
  EXPECT_EQ(discriminant(pow(x, 3) + a * x + b, vx), -4 * pow(a, 3) - 27 * b * b);
  EXPECT_EQ(discriminant(a * x * x + b * x + c, vx), b * b - 4 * a * c);
  EXPECT_EQ(discriminant(a * x + b, vx), 1);
  EXPECT_EQ(resultant(a * x + 1, a * pow(x, 3) + x + 1, vx), pow(a, 3) - a * a - a);
  EXPECT_EQ(resultant(a, x * x + 1, vx), a * a);
  EXPECT_EQ(resultant(0, x, vx), 0);
}

// Sparse polynomials and common factors make many chains defective.
TEST(Subresultants, AgreeWithSylvesterDeterminants) {
  Dice dice(1);
  int defective = 0;
  for (int round = 0; round < 400; ++round) {
    const Polynomial common = round % 5 == 0 ? dice.polynomial({2, 1}, 2) : 1;
    const long degree = dice.between(2, 7), others = round % 2;
    const Polynomial p = common * dice.polynomial({degree, others, others}, dice.between(1, 4));
    const Polynomial q = common * dice.polynomial({degree, others}, dice.between(1, 4));
    if (!p.contains(vx) || !q.contains(vx)) continue;
    const std::vector<Polynomial> chain = subresultants(p, q, vx),
                                  principal = principal_subresultant_coefficients(p, q, vx);
    ASSERT_EQ(chain.size(), std::min(p.degree(vx), q.degree(vx)));
    for (long j = 0; j < std::ssize(chain); ++j) {
      ASSERT_EQ(chain[j], sylvester_subresultant(p, q, vx, j)) << "round " << round << ", S_" << j;
      ASSERT_EQ(principal[j], chain[j].coefficient(vx, j));
      ASSERT_EQ(run(ModularResultant::of(p, q, vx, j)), chain[j]) << "round " << round << ", S_" << j;
      defective += !chain[j].is_zero() && principal[j].is_zero();
    }
    ASSERT_EQ(resultant(p, q, vx), chain[0]) << "round " << round;
    if (p.degree(vx) < q.degree(vx)) continue;
    ASSERT_EQ(chain_by_minors(p.coefficients(vx), q.coefficients(vx)),
              chain_by_remainders(p.coefficients(vx), q.coefficients(vx)));
  }
  EXPECT_GT(defective, 50);
}

// The shapes that the bounds treat specially: strides, monomial factors, homogeneity and long coefficients.
Polynomial shaped(Polynomial p, int shape, Dice& dice) {
  if (shape == 1) return p.substituted(variable_at(1), a * a * a);
  if (shape == 2) return p.substituted(vx, a * x) * a;
  if (shape == 3) return p.substituted(vx, x * x);
  if (shape == 4) return p * Polynomial(pow(Integer(7), 40)) + dice.polynomial({2, 2}, 2, 1L << 60);
  if (shape == 5) return p * static_cast<long>(PrimeField::number(0).prime()) + 1;
  if (shape != 6) return p;
  Polynomial homogeneous;
  for (const Term& term : p.terms()) {
    const Polynomial monomial = Polynomial::from_terms({&term, 1});
    homogeneous += monomial * pow(c, p.total_degree() - monomial.total_degree());
  }
  return homogeneous;
}

TEST(Subresultants, ModularResultantsAgreeWithChains) {
  Dice dice(2);
  for (int round = 0; round < 1000; ++round) {
    const std::vector<long> degrees{dice.between(1, 5), dice.between(0, 3), dice.between(0, 2)};
    const Polynomial p = shaped(dice.polynomial(degrees, dice.between(2, 7)), round % 7, dice);
    const Polynomial q = shaped(dice.polynomial(degrees, dice.between(1, 5)), round % 7, dice);
    if (p.degree(vx) < 2 || !q.contains(vx)) continue;
    if (p.degree(vx) < q.degree(vx)) continue;
    const Chain chain = chain_by_remainders(p.coefficients(vx), q.coefficients(vx));
    for (long j = 0; j < std::ssize(chain); ++j) {
      ASSERT_EQ(run(ModularResultant::of(p, q, vx, j)), Polynomial::from_coefficients(chain[j], vx))
          << "round " << round;
    }
    const Polynomial expected = Polynomial::from_coefficients(chain[0], vx);
    const Chain own = chain_by_remainders(p.coefficients(vx), p.derivative(vx).coefficients(vx));
    const Polynomial with_derivative =
        exact_quotient(Polynomial::from_coefficients(own[0], vx), p.leading_coefficient(vx));
    ASSERT_EQ(run(ModularResultant::with_derivative(p, vx)), with_derivative) << "round " << round;
    ASSERT_EQ(resultant(p, q, vx), expected) << "round " << round;
    ASSERT_EQ(discriminant(p, vx), p.degree(vx) % 4 < 2 ? with_derivative : -with_derivative) << "round " << round;
  }
}

// Long lines, many axes, more primes than lanes, and coefficients long enough for the tree of primes.
TEST(Subresultants, AllInstructionSetsGiveOneResultantForOneEffort) {
  Dice dice(4);
  const struct {
    std::vector<long> degrees;
    long terms, shift;
  } shapes[] = {{{6, 9}, 40, 0}, {{4, 5, 5}, 14, 70}, {{3, 1, 2, 1, 1}, 10, 0}, {{12}, 30, 300}, {{3, 2}, 9, 8000}};
  for (const auto& [degrees, terms, shift] : shapes) {
    const auto roll = [&, &degrees = degrees, terms = terms, shift = shift] {
      return dice.polynomial(degrees, terms) * (Integer(1) << shift) + dice.polynomial(degrees, 3) +
             pow(x, degrees[0]) * 64;
    };
    const Polynomial p = roll(), q = roll();
    const Chain chain = chain_by_remainders(p.coefficients(vx), q.coefficients(vx));
    std::set<Work> efforts;
    for_each_instruction_set([&] {
      const Work before = effort_spent();
      for (const long j : {0, 2}) {
        EXPECT_EQ(run(ModularResultant::of(p, q, vx, j)), Polynomial::from_coefficients(chain[j], vx));
      }
      efforts.insert(effort_spent() - before);
    });
    EXPECT_EQ(efforts.size(), 1);
  }
}

// The first remainder loses a degree modulo one prime only, so that one lane leaves the others.
TEST(Subresultants, ALaneWithOtherDegreesIsDoneAgain) {
  const Polynomial q = pow(x, 3) + 5 * x + 7, p = q * x + PrimeField::number(1).prime() * x * x + 3 * x + 1;
  EXPECT_EQ(run(ModularResultant::of(p, q, vx)), sylvester_subresultant(p, q, vx, 0));
}

TEST(Subresultants, ThreadsDoNotChangeAResultant) {
  Dice dice(5);
  const Polynomial p = dice.polynomial({12, 12}, 200, 1000), q = dice.polynomial({12, 12}, 200, 1000);
  const auto compute = [&] { return run(ModularResultant::of(p, q, vx)); };
  EXPECT_EQ(phase("three jobs", compute, 3), phase("one job", compute, 1));
}

TEST(Subresultants, AHugeResultantYieldsToTheEffortLimit) {
  Dice dice(3);
  const Polynomial p = dice.polynomial({20, 20, 20}, 300), q = dice.polynomial({20, 20, 20}, 300);
  EXPECT_FALSE(finishes_within(20 * millisecond, [&] { resultant(p, q, vx); }));
}

}  // namespace
}  // namespace thom::subresultants_test
