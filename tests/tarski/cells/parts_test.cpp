// The parts of the cell engines, each against a plain statement of what it must do.
#include <gtest/gtest.h>

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/cad/decomposition.hpp"
#include "tarski/cad/equational_constraints.hpp"
#include "tarski/covering/line_cover.hpp"
#include "tarski/cylinder/evaluator.hpp"
#include "tarski/solution/minimise.hpp"
#include "tests/tarski/differential/random_formulas.hpp"

namespace thom {
namespace {

// An interval with integer ends, as doubles, where an end may be infinite.
struct PlainInterval {
  double low, high;
  bool is_closed;

  bool contains(double t) const { return is_closed || low == high ? low <= t && t <= high : low < t && t < high; }
  CellInterval as_cell_interval() const {
    const auto end = [](double value) -> std::optional<IndexedRoot> {
      if (std::abs(value) > 10) return std::nullopt;
      return IndexedRoot{offset(variable_at(0), static_cast<long>(value)), 0, Rational(static_cast<long>(value))};
    };
    return {end(low), end(high), low == high};
  }
};

bool cover_the_line(const std::vector<PlainInterval>& intervals) {
  for (int halves = -20; halves <= 20; ++halves) {
    if (std::ranges::none_of(intervals, [&](const auto& interval) { return interval.contains(halves / 2.0); }))
      return false;
  }
  return true;
}

TEST(LineCover, FindsEachGapAndAChainWithoutANeedlessLink) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Dice dice(seed);
    LineCover line;
    std::vector<PlainInterval> intervals;
    while (const auto gap = line.gap()) {
      ASSERT_FALSE(cover_the_line(intervals));
      const double sample = line.sample(*gap).to_double();
      for (const PlainInterval& interval : intervals) ASSERT_FALSE(interval.contains(sample)) << "seed " << seed;
      const auto low = static_cast<double>(dice.between(-6, 4)), high = low + static_cast<double>(dice.between(0, 3));
      if (high <= -5 || low >= 5) continue;
      intervals.push_back({low <= -5 ? -99 : low, high >= 5 ? 99 : high, dice.between(0, 2) == 0});
      line.add(intervals.back().as_cell_interval(), intervals.back().is_closed);
    }
    std::vector<PlainInterval> chain;
    for (const std::size_t i : line.chain()) chain.push_back(intervals[i]);
    ASSERT_TRUE(cover_the_line(chain)) << "seed " << seed;
    EXPECT_TRUE(std::ranges::is_sorted(chain, {}, &PlainInterval::high));
    for (std::size_t i = 0; i < chain.size(); ++i) {
      std::vector<PlainInterval> fewer = chain;
      fewer.erase(fewer.begin() + static_cast<long>(i));
      EXPECT_FALSE(cover_the_line(fewer)) << "seed " << seed;
    }
  }
}

using GridPoint = std::array<long, 2>;

std::vector<GridPoint> plane_grid() {
  std::vector<GridPoint> grid;
  grid.reserve(25);
  for (long i = 0; i < 25; ++i) grid.push_back({i / 5 - 2, i % 5 - 2});
  return grid;
}

SignOracle signs_at(const GridPoint& point) {
  return [point](const Polynomial& p) { return p.evaluated([&](Variable x) { return point[index_of(x)]; }).sign(); };
}

// The reason must fix the truth: any point with the same signs has it, and if it is closed, also with zeros for signs.
TEST(Evaluator, GivesTheTruthWithAReasonThatImpliesIt) {
  int early = 0, closed = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    RandomFormulas random(seed);
    const Formula formula =
        (random.atom(1) || random.atom(2)) && (random.atom(2) || (random.atom(1) && random.atom(2)));
    Projector projector;
    const OrderedProblem problem(formula, {}, {variable_at(0), variable_at(1)}, projector);
    Evaluator evaluator(problem, {});
    for (const GridPoint& point : plane_grid()) {
      evaluator.push(variable_at(0), Rational(point[0]), {});
      std::optional<CellTruth> found = evaluator.evaluate(problem.root(), true);
      early += found ? 1 : 0;
      evaluator.push(variable_at(1), Rational(point[1]), {});
      if (!found) found = evaluator.evaluate(problem.root(), true);
      evaluator.pop();
      evaluator.pop();
      closed += found.value().is_closed ? 1 : 0;
      for (const GridPoint& other : plane_grid()) {
        const auto is_met = [&](const auto& entry) {
          const Sign there = signs_at(other)(entry.first);
          return there == signs_at(point)(entry.first) || (found->is_closed && there == Sign::zero);
        };
        if (!std::ranges::all_of(found->reason.entries(), is_met)) continue;
        ASSERT_EQ(holds(formula, signs_at(other)), found->tree.truth()) << "seed " << seed;
      }
    }
  }
  EXPECT_GT(early, 100);
  EXPECT_GT(closed, 100);
}

TEST(Evaluator, DecidesAQuantifierOnceForEachValueOfItsFreeVariables) {
  const Polynomial a(variable_at(0)), b(variable_at(1)), x(variable_at(2));
  const Formula formula = Formula::exists({variable_at(2)}, Formula::atom(x * x - a, Relation::equal)) &&
                          Formula::atom(b, Relation::greater);
  Projector projector;
  const OrderedProblem problem(formula, {}, {variable_at(0), variable_at(1), variable_at(2)}, projector);
  int decisions = 0;
  Evaluator evaluator(problem,
                      [&](const OrderedProblem::Node&, bool) { return ++decisions, CellTruth{TruthTree(true)}; });
  for (const long value_of_a : {1, 2}) {
    evaluator.push(variable_at(0), Rational(value_of_a), {});
    EXPECT_FALSE(evaluator.evaluate(problem.root(), false));
    for (const long value_of_b : {-1, 1, 2}) {
      evaluator.push(variable_at(1), Rational(value_of_b), {});
      EXPECT_EQ(evaluator.evaluate(problem.root(), false).value().tree.truth(), value_of_b > 0);
      evaluator.pop();
    }
    evaluator.pop();
    EXPECT_EQ(decisions, value_of_a);
  }
}

TEST(EquationalConstraints, VanishOnEveryTrueCell) {
  const std::vector<Variable> plane{variable_at(0), variable_at(1)};
  int propagated = 0;
  for (unsigned seed = 0; seed < 80; ++seed) {
    RandomFormulas random(seed);
    const auto equation = [&] {
      const Formula atom = random.atom(2);
      return atom.is_atom() ? Formula::atom(atom.polynomial(), Relation::equal) : atom;
    };
    const Formula first = equation(), second = seed % 2 == 0 ? equation() : random.atom(2);
    const Formula formula = first && (equation() || (second && random.atom(2)));
    if (free_variables(formula) != plane) continue;
    Projector projector;
    const auto constraints = equational_constraints(OrderedProblem(formula, {}, plane, projector), projector);
    propagated += constraints.size() == 2 ? 1 : 0;
    for (const DecompositionCell& cell : decompose(formula, plane).cells) {
      const auto vanishes = [&](const Polynomial& p) { return sign_at(p, cell.sample) == Sign::zero; };
      for (const auto& [x, constraint] : constraints) {
        EXPECT_TRUE(!cell.truth || std::ranges::any_of(constraint, vanishes)) << "seed " << seed;
      }
    }
  }
  EXPECT_GT(propagated, 10);
}

// The table of a hidden formula in four variables, less some rows.
TEST(MinimalFormula, FitsEveryRowAndIsAboutAsShortAsTheHiddenFormula) {
  std::size_t hidden_atoms = 0, found_atoms = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    TruthTable table;
    for (int i = 0; i < 4; ++i) table.polynomials.push_back(Polynomial(variable_at(i)) + 1);
    const auto atom = [&] {
      const Polynomial& p = table.polynomials[dice.between(0, 3)];
      return Formula::atom(p, static_cast<Relation>(dice.between(1, 6)));
    };
    const Formula hidden = Formula::any_of(
        {Formula::all_of({atom(), Formula::any_of({atom(), atom()})}), Formula::all_of({atom(), atom()})});
    const auto truth_on = [](const Formula& formula, const std::string& signs) {
      Formula there = formula;
      for (int i = 0; i < 4; ++i) there = substituted(there, variable_at(i), signs[i] - 1);
      return there.is_true();
    };
    for (int code = 0; code < 81; ++code) {
      std::string signs;
      for (const int power : {1, 3, 9, 27}) signs.push_back(static_cast<char>(code / power % 3 - 1));
      if (dice.between(0, 3) > 0) table.rows.push_back({signs, truth_on(hidden, signs)});
    }
    const Formula found = minimal_formula(table);
    for (const TruthTable::Row& row : table.rows) ASSERT_EQ(truth_on(found, row.signs), row.truth) << "seed " << seed;
    EXPECT_LE(found.atom_count(), hidden.atom_count() + 1) << "seed " << seed;
    hidden_atoms += hidden.atom_count();
    found_atoms += found.atom_count();
  }
  EXPECT_LT(found_atoms, hidden_atoms);
}

}  // namespace
}  // namespace thom
