#include "lifting/systems/real_solutions.hpp"

#include <gtest/gtest.h>

#include <set>

#include "algebra/groebner/completeness.hpp"
#include "algebra/groebner/substitution.hpp"
#include "lifting/describe.hpp"
#include "lifting/solutions.hpp"
#include "tests/algebra/instruction_sets.hpp"
#include "tests/lifting/systems/families.hpp"
#include "tests/projection/dice.hpp"

namespace thom::systems_test {

using Equations = std::vector<Polynomial>;
const Polynomial x(variable_at(0)), y(variable_at(1)), z(variable_at(2));

class Tuned {
 public:
  Tuned(const char* name, double value) : name_(name), before_(tuning_row(name).value) { tune(name, value); }
  ~Tuned() { tune(name_, before_); }

 private:
  const char* name_;
  double before_;
};

RealSolutions solved(const Equations& equations, std::size_t unknowns) {
  std::optional<RealSolutions> solutions = solve_finite_system(equations, first_variables(unknowns));
  if (!solutions) throw std::logic_error("not solved");
  return *solutions;
}

// A line for each solution, with its rounded coordinates and its multiplicity.
std::multiset<std::string> lines_of(const RealSolutions& solutions) {
  std::multiset<std::string> lines;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    std::string line;
    for (const Variable v : solutions.representation().variables)
      line += decimal(solutions.rounded(i, v, 1000), 3) + " ";
    lines.insert(line + std::to_string(solutions.multiplicity(i)));
  }
  return lines;
}

Integer product_of_primes(std::size_t first, std::size_t count) {
  Integer product = 1;
  for (const PrimeField& field : fields_from(first, count)) product *= field.prime();
  return product;
}

TEST(FiniteSystems, KnownCountsUnderEachInstructionSet) {
  std::set<Work> efforts;
  for_each_instruction_set([&] {
    const Work before = effort_spent();
    const RealSolutions magnetism = solved(katsura(5), 6), roots = solved(cyclic(5), 5);
    EXPECT_EQ(magnetism.complex_count(), 32);
    EXPECT_EQ(magnetism.size(), 16);
    EXPECT_EQ(roots.complex_count(), 70);
    EXPECT_EQ(roots.size(), 10);
    efforts.insert(effort_spent() - before);
  });
  EXPECT_EQ(efforts.size(), 1);
}

TEST(FiniteSystems, InfiniteAndEmptyVarieties) {
  EXPECT_FALSE(solve_finite_system(cyclic(4), first_variables(4)));
  EXPECT_FALSE(solve_finite_system(Equations{x * x + y * y}, first_variables(2)));
  EXPECT_FALSE(solve_finite_system(Equations{x - 1, 0}, first_variables(2)));
  EXPECT_FALSE(solve_finite_system({}, first_variables(1)));
  EXPECT_EQ(solved({x * y - 1, x}, 3).complex_count(), 0);
  EXPECT_EQ(solved({x, 3}, 1).size(), 0);
  EXPECT_EQ(solved({3}, 0).size(), 0);
  EXPECT_EQ(solved({0}, 0).size(), 1);
  EXPECT_EQ(solved({x * x + 1, y - x}, 2).size(), 0);
}

TEST(FiniteSystems, MultipleSolutionsThatNoFormGenerates) {
  using Lines = std::multiset<std::string>;
  EXPECT_EQ(lines_of(solved({x * x, x * y, y * y}, 2)), Lines{"0.000 0.000 3"});
  EXPECT_EQ(lines_of(solved({x * x + y + z - 1, x + y * y + z - 1, x + y + z * z - 1}, 3)),
            (Lines{"1.000 0.000 0.000 2", "0.000 1.000 0.000 2", "0.000 0.000 1.000 2", "0.414 0.414 0.414 1",
                   "-2.414 -2.414 -2.414 1"}));
  EXPECT_EQ(lines_of(solved({pow(x * x - 2, 2), pow(y, 3) * (y - x)}, 2)),
            (Lines{"-1.414 0.000 6", "1.414 0.000 6", "-1.414 -1.414 2", "1.414 1.414 2"}));
}

// Modulo the first primes, solutions of these systems escape to infinity, merge, or appear from nowhere.
TEST(FiniteSystems, UnluckyPrimesChangeNoAnswer) {
  for (const double exact_trial : {0.0, 1e9}) {
    const Tuned proof("systems.exact_trial", exact_trial);
    for (const Integer& unlucky : {product_of_primes(0, 1), product_of_primes(1, 1), product_of_primes(0, 70)}) {
      const Polynomial p = unlucky;
      EXPECT_EQ(solved({x + y - 1, x + (p + 1) * y}, 2).size(), 1);
      EXPECT_EQ(solved({x * y - 1, x * y + p * y * y - y}, 2).complex_count(), 2);
      EXPECT_EQ(solved({x * x - y, x * x + p * y * y - 2 * y + 1}, 2).complex_count(), 4);
      EXPECT_EQ(solved({p * x * x - x, y - x}, 2).size(), 2);
      EXPECT_EQ(solved({x * (x - p), y - x}, 2).size(), 2);
      EXPECT_EQ(solved({x * x * (x - p), y * y}, 2).size(), 2);
      EXPECT_EQ(solved({x * x - 1, y - x, y - x - p}, 2).size(), 0);
      EXPECT_EQ(solved({x * x - 1, y - 1, x * y - x + p * (x - 1)}, 2).size(), 1);
      // The line z = 1 / p is invisible modulo p.
      const Polynomial hidden = (p + 1) * z - y - 1;
      EXPECT_FALSE(solve_finite_system(Equations{y - z, hidden * x, hidden * (z - 1)}, first_variables(3)));
    }
    const Polynomial p = product_of_primes(0, 1);
    EXPECT_EQ(solved({x * y + x - 1, x * y + x - 1 + p * y}, 2).size(), 1);
  }
}

TEST(FiniteSystems, TheProofsRejectWrongCandidates) {
  const Equations equations = katsura(3);
  UnivariateRepresentation candidate = solved(equations, 4).representation();
  EXPECT_TRUE(groebner::gives_distinct_solutions(candidate, equations));
  candidate.numerators[1][2] += product_of_primes(0, 40);
  EXPECT_FALSE(groebner::gives_distinct_solutions(candidate, equations));

  // Modulo each of the first 40 primes there is one solution, but over the rationals there are two.
  const Polynomial p = product_of_primes(0, 40);
  const groebner::System system(Equations{x - y, ((p + 1) * x - y - 1) * (x - 2)}, first_variables(2));
  groebner::F4 basis(system, PrimeField::number(0), groebner::F4::Record::useful_rows);
  ASSERT_EQ(basis.staircase(10).value_or(std::vector<groebner::Monomial>()).size(), 1);
  for (const double exact_trial : {0.0, 1e9}) {
    const Tuned proof("systems.exact_trial", exact_trial);
    groebner::PrimeSupply primes;
    EXPECT_FALSE(groebner::has_no_other_solutions(system, basis, 1, primes));
  }
}

// A monic triangular system is solved by isolation. Mixing its equations hides that form and keeps the ideal.
TEST(FiniteSystems, AgreeWithTriangularSolving) {
  Dice dice(1);
  int multiple = 0, zeros = 0, other_forms = 0;
  for (int round = 0; round < 240; ++round) {
    SCOPED_TRACE(round);
    const Tuned proof("systems.exact_trial", round % 2 == 0 ? 0 : 1e9);
    const Tuned products("systems.most_for_all_products", round % 4 < 2 ? 0 : 100);
    const auto monic = [&](std::vector<long> degrees) {
      const Variable v = variable_at(degrees.size());
      degrees.push_back(dice.between(0, 1));
      return Polynomial(v, degrees.back() + 1) + dice.polynomial(degrees, dice.between(1, 3), 2);
    };
    const Polynomial second = monic({1});
    const Equations triangular{monic({}) * monic({}), round % 5 == 0 ? second * second : second, monic({1, 1})};
    Equations mixed = triangular;
    for (const int i : {0, 1, 2}) mixed[i] += mixed[(i + 1) % 3] * dice.polynomial({1, 1, i == 0 ? 1 : 0}, 2);
    if (round % 3 == 0) mixed.push_back(triangular[0] * z + triangular[2]);

    const RealSolutions solutions = solved(mixed, 3);
    std::multiset<std::string> expected;
    for (const auto& solution : solve_by_isolation(triangular).value_or(std::vector<TriangularSolution>())) {
      std::string line;
      for (const Real& value : solution.values) line += decimal(value, 3) + " ";
      expected.insert(line + std::to_string(solution.multiplicity()));
    }
    ASSERT_EQ(lines_of(solutions), expected);
    multiple += !solutions.representation().multiple_roots.empty();
    other_forms += solutions.representation().form != std::vector<long>{0, 0, 1};
    for (std::size_t i = 0; i < solutions.size(); ++i) {
      const SamplePoint point = solutions.point(i);
      for (const Polynomial& p : {dice.polynomial({1, 1, 1}, 2), x - y, second}) {
        ASSERT_EQ(solutions.sign(i, p), sign_at(p, point));
        zeros += p != second && solutions.sign(i, p) == Sign::zero;
      }
      const Real value = algebraic_value(y, 1, point, variable_at(1)).value;
      ASSERT_EQ(solutions.short_rational(i, variable_at(1)),
                value.rational() != nullptr ? std::optional(*value.rational()) : std::nullopt);
    }
  }
  EXPECT_GT(multiple, 50);
  EXPECT_GT(zeros, 50);
  EXPECT_GT(other_forms, 50);
}

// Sparse curves meet at infinity, and often in singular points.
TEST(FiniteSystems, AgreeWithTheIntersectionOfCurves) {
  Dice dice(2);
  int points = 0;
  for (int round = 0; round < 300; ++round) {
    SCOPED_TRACE(round);
    const Tuned proof("systems.exact_trial", round % 2 == 0 ? 0 : 1e9);
    const long largest = round % 3 == 0 ? 1L << 40 : 3;
    const Equations curves{dice.polynomial({3, 3}, 4, largest), dice.polynomial({2, 3}, 4, largest)};
    const CurveIntersection meeting = intersect_curves(curves[0], curves[1], variable_at(0), variable_at(1));
    const std::optional<RealSolutions> solutions = solve_finite_system(curves, first_variables(2));
    ASSERT_EQ(solutions.has_value(), meeting.shared == 1);
    if (!solutions) continue;
    std::multiset<std::string> expected, found;
    for (const SamplePoint& point : meeting.points) {
      expected.insert(decimal(point.coordinates()[0].value, 3) + " " + decimal(point.coordinates()[1].value, 3));
    }
    for (const std::string& line : lines_of(*solutions)) found.insert(line.substr(0, line.rfind(' ')));
    ASSERT_EQ(found, expected);
    points += static_cast<int>(found.size());
  }
  EXPECT_GT(points, 300);
}

TEST(FiniteSystems, ThomCodesTellTheRootsApart) {
  const RealSolutions solutions = solved({x - y * y, pow(y, 3) - 3 * y + 1}, 2);
  EXPECT_EQ(solutions.eliminant(variable_at(1)), pow(y, 3) - 3 * y + 1);
  EXPECT_EQ(solutions.eliminant(variable_at(0)), pow(x, 3) - 6 * x * x + 9 * x - 1);
  EXPECT_EQ(solutions.thom_code(0), (std::vector{Sign::positive, Sign::negative, Sign::positive}));
  EXPECT_EQ(solutions.thom_code(1), (std::vector{Sign::negative, Sign::positive, Sign::positive}));
}

TEST(FiniteSystems, ALargeSystemYieldsToTheEffortLimit) {
  EXPECT_FALSE(finishes_within(20 * millisecond, [] { solved(cyclic(8), 8); }));
}

}  // namespace thom::systems_test
