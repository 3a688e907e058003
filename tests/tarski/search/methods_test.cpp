// Each method of the search on its own, against plain CAD or brute force, on seeded random input.
#include <gtest/gtest.h>

#include <cstdlib>

#include "tarski/decide.hpp"
#include "tarski/optimise.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/linearise.hpp"
#include "tarski/search/linear/polyhedron.hpp"
#include "tarski/search/nonlinear/descent.hpp"
#include "tarski/search/nonlinear/mcsat.hpp"
#include "tarski/search/nonlinear/ordering.hpp"
#include "tarski/search/pin.hpp"
#include "tarski/search/presolve/presolve.hpp"
#include "tarski/search/quantified/game.hpp"
#include "tests/tarski/differential/random_formulas.hpp"
#include "tests/tarski/plain_engines.hpp"

namespace thom::search {
namespace {

// THOM_FORMULAS asks for a longer run, as it does of the differential tests.
unsigned seed_count() {
  const char* text = std::getenv("THOM_FORMULAS");
  return text == nullptr ? 150 : std::stoul(text);
}

std::optional<bool> satisfiable_by_cad(const Formula& formula) {
  const Formula sentence = Formula::exists(free_variables(formula), formula);
  if (sentence.is_constant()) return sentence.is_true();
  return within(15 * millisecond, [&] { return plain_elimination(sentence, ProjectionOperator::lazard).is_true(); });
}

template <class Atom>
Formula random_clauses(Dice& dice, long count, Atom atom) {
  std::vector<Formula> clauses;
  for (long i = 0; i < count; ++i) {
    Formula clause = atom();
    while (dice.between(0, 3) == 0) clause = clause || (dice.between(0, 2) == 0 ? !(atom() || atom()) : atom());
    clauses.push_back(clause);
  }
  return Formula::all_of(clauses);
}

Formula random_system(unsigned seed) {
  RandomFormulas formulas(seed);
  Dice dice(seed);
  const long variables = dice.between(2, 4);
  return random_clauses(dice, dice.between(3, 8), [&] { return formulas.atom(dice.between(2, variables)); });
}

Formula linear_atom(Dice& dice, long variables) {
  Polynomial p = dice.between(-3, 3);
  for (long i = dice.between(1, 3); i > 0; --i) {
    p += Polynomial(variable_at(dice.between(0, variables - 1))) * dice.between(-3, 3);
  }
  return Formula::atom(p, static_cast<Relation>(dice.between(1, 6)));
}

Formula linear_system(Dice& dice, long variables, long clauses) {
  return random_clauses(dice, clauses, [&] { return linear_atom(dice, variables); });
}

using Solver = std::function<std::optional<Model>(const Formula&)>;

std::optional<Model> construct_presolved(const Presolved& problem) {
  const auto model = solve_by_mcsat(problem.formula, {order_by_degree(problem.formula)});
  return model ? std::optional(problem.extended(*model)) : model;
}

TEST(SearchMethods, AgreeWithCad) {
  std::mt19937 random(1);
  const std::pair<std::string, Solver> solvers[] = {
      {"satisfy", [](const Formula& f) { return satisfy(f).model; }},
      {"by degree", [](const Formula& f) { return solve_by_mcsat(f, {order_by_degree(f)}); }},
      {"by chance",
       [&](const Formula& f) {
         return solve_by_mcsat(f, {order_by_chance(f, random), true, false});
       }},
      {"presolved", [](const Formula& f) { return construct_presolved(presolve(f)); }},
      {"deeply presolved",
       [](const Formula& f) {
         return construct_presolved(presolve_deeply({f, {}}));
       }},
      {"refinement", refine_products},
      {"splitting", [](const Formula& f) { return split_products(f, Splitting::signed_variables); }},
      {"descent", descend}};
  std::map<std::string, unsigned> verdicts;
  for (unsigned seed = 0; seed < seed_count(); ++seed) {
    const Formula formula = random_system(seed);
    if (formula.is_constant()) continue;
    // With more variables, the methods only check each other.
    std::optional<bool> expected = free_variables(formula).size() <= 3 ? satisfiable_by_cad(formula) : std::nullopt;
    for (const auto& solver : solvers) {
      const auto answer = within(2 * millisecond, [&] { return solver.second(formula); });
      if (!answer) continue;
      ++verdicts[solver.first];
      if (!expected) expected = answer->has_value();
      ASSERT_EQ(answer->has_value(), *expected) << solver.first << ", seed " << seed;
      ASSERT_TRUE(!*answer || (*answer)->satisfies(formula)) << solver.first << ", seed " << seed;
    }
    if (const auto model = find_subtropical_model(formula)) {
      ++verdicts["subtropical"];
      ASSERT_TRUE(model->satisfies(formula)) << "seed " << seed;
    }
  }
  EXPECT_EQ(verdicts.size(), std::size(solvers) + 1);
  for (const auto& [name, count] : verdicts) EXPECT_GT(count, seed_count() / 10) << name;
}

TEST(SearchMethods, ClauseLearningAgreesWithTruthTables) {
  constexpr long variables = 10;
  for (unsigned seed = 0; seed < seed_count() / 3; ++seed) {
    Dice dice(seed);
    std::vector<Formula> clauses;
    std::vector<bool> survives(1U << variables, true);
    for (long i = 0; i < 50; ++i) {
      std::vector<Formula> literals;
      unsigned positive = 0, negative = 0;
      for (long j = 0; j < 3; ++j) {
        const long index = dice.between(0, variables - 1);
        const bool truth = dice.between(0, 1) == 0;
        (truth ? positive : negative) |= 1U << index;
        literals.push_back(
            Formula::atom(Polynomial(variable_at(index)), truth ? Relation::greater : Relation::less_equal));
      }
      clauses.push_back(Formula::any_of(literals));
      for (unsigned row = 0; row < survives.size(); ++row) {
        if (((row & positive) | (~row & negative)) == 0) survives[row] = false;
      }
    }
    ASSERT_EQ(is_satisfiable(Formula::all_of(clauses)), std::ranges::count(survives, true) > 0) << "seed " << seed;
  }
}

// One solver takes several questions, and each core must be unsatisfiable by itself.
TEST(SearchMethods, SimplexAgreesWithMcsat) {
  for (unsigned seed = 0; seed < seed_count(); ++seed) {
    Dice dice(seed);
    LinearSolver solver;
    Formula required;
    for (int round = 0; round < 3; ++round) {
      const Formula more = linear_system(dice, 6, 3);
      solver.require(more);
      required = required && more;
      std::vector<Formula> assumptions = conjuncts_of(linear_system(dice, 6, 5)), blamed = {required};
      if (solver.solve(assumptions) == Verdict::satisfiable) {
        const Formula all = required && Formula::all_of(assumptions);
        ASSERT_TRUE(solver.model(free_variables(all)).satisfies(all)) << "seed " << seed;
        continue;
      }
      for (const std::size_t i : solver.core()) blamed.push_back(assumptions[i]);
      const Formula core = Formula::all_of(blamed);
      ASSERT_FALSE(solve_by_mcsat(core, {free_variables(core)})) << "seed " << seed;
    }
  }
}

TEST(SearchMethods, TheLinearGameAgreesWithCad) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seed_count(); ++seed) {
    Dice dice(seed);
    Formula formula = linear_system(dice, 4, 2);
    for (long bound = 3; bound > 0; --bound) {
      formula = Formula::exists({variable_at(bound)}, formula && linear_system(dice, bound + 1, dice.between(0, 2)));
      if (dice.between(0, 3) > 0) formula = !formula;
    }
    const std::optional<bool> expected = satisfiable_by_cad(formula);
    if (!expected) continue;
    ++compared;
    const std::optional<Model> model = play_linear_game(formula);
    ASSERT_EQ(model.has_value(), *expected) << "seed " << seed;
    ASSERT_TRUE(!model || satisfiable_by_cad(pinned(formula, *model, {variable_at(0)})).value_or(true))
        << "seed " << seed;
  }
  EXPECT_GT(compared, seed_count() / 2);
}

TEST(SearchMethods, ShadowsOfPolyhedraAgreeWithTheLinearGame) {
  for (unsigned seed = 0; seed < seed_count() / 3; ++seed) {
    Dice dice(seed);
    std::vector<Formula> atoms;
    while (atoms.size() < 9) {
      const Formula atom = linear_atom(dice, 5);
      if (atom.is_atom() && atom.relation() != Relation::not_equal) atoms.push_back(atom);
    }
    const std::vector<Variable> bound = {variable_at(2), variable_at(3), variable_at(4)};
    const Formula body = Formula::all_of(atoms);
    if (body.is_constant()) continue;
    ASSERT_FALSE(play_linear_game(!equivalence(project_polyhedron(body, bound).value(), Formula::exists(bound, body))))
        << "seed " << seed;
  }
}

TEST(SearchMethods, DecisionsWithQuantifiersAgreeWithCad) {
  unsigned compared = 0;
  for (unsigned seed = 0; seed < seed_count(); ++seed) {
    const Formula formula = RandomFormulas(seed).formula();
    const std::optional<bool> expected = satisfiable_by_cad(formula);
    if (!expected) continue;
    ++compared;
    const std::optional<Model> model = decide(formula).model;
    ASSERT_EQ(model.has_value(), *expected) << "seed " << seed;
    if (!model) continue;
    ASSERT_TRUE(satisfiable_by_cad(pinned(formula, *model, free_variables(formula))).value_or(true)) << "seed " << seed;
  }
  EXPECT_GT(compared, seed_count() / 2);
}

// Checks the definition of each kind of optimum: nothing is better than the bound, and nothing worse is a bound.
TEST(SearchMethods, OptimaAreTightBounds) {
  const Variable value = variable_at(3), bound = variable_at(4), rival = variable_at(5);
  for (unsigned seed = 0; seed < seed_count(); ++seed) {
    Dice dice(seed);
    RandomFormulas formulas(seed);
    const bool is_linear = seed % 3 != 0;
    const Formula constraints =
        is_linear ? linear_system(dice, 3, 6) : random_clauses(dice, 3, [&] { return formulas.atom(2); });
    const Polynomial term =
        is_linear ? dice.polynomial({1}, 2) + Polynomial(variable_at(1)) : dice.polynomial({1, 1}, 2);
    const Formula graph = constraints && Formula::atom(term - Polynomial(value), Relation::equal);
    const Goal goal = dice.between(0, 1) == 0 ? Goal::minimum : Goal::maximum;
    const auto beats = [&](Variable a, Variable b) {
      return Formula::atom(Polynomial(a) - Polynomial(b), goal == Goal::minimum ? Relation::less : Relation::greater);
    };
    const Formula is_bound = !Formula::exists(free_variables(graph), graph && beats(value, rival));
    SCOPED_TRACE(seed);
    const Optimum optimum = optimise({graph, value, goal});
    ASSERT_EQ(optimum.kind == Optimum::Kind::infeasible, !is_satisfiable(graph));
    if (optimum.kind == Optimum::Kind::unbounded) {
      ASSERT_FALSE(decide(is_bound).model);
    }
    if (!optimum.bound) continue;
    const Formula at_bound = renamed(defining_formula(*optimum.bound), [&](Variable) { return bound; });
    ASSERT_FALSE(is_satisfiable(graph && at_bound && beats(value, bound)));
    ASSERT_FALSE(decide(at_bound && is_bound && beats(bound, rival)).model);
    ASSERT_EQ(optimum.kind == Optimum::Kind::attained, is_satisfiable(graph && defining_formula(*optimum.bound)));
    ASSERT_TRUE(!optimum.point || optimum.point->satisfies(graph && defining_formula(*optimum.bound)));
  }
}

}  // namespace
}  // namespace thom::search
