// Each way to project against the linear game, on polyhedra that are often empty, unbounded, flat or half open.
#include <gtest/gtest.h>

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/polyhedra/cone.hpp"
#include "tarski/polyhedra/coordinates.hpp"
#include "tarski/polyhedra/project.hpp"
#include "tarski/search/quantified/game.hpp"
#include "tarski/search/satisfy.hpp"
#include "tests/projection/dice.hpp"

namespace thom::polyhedra {
namespace {

// Half of the polyhedra hold the point (1, 1, ...), and many constraints pass through it.
std::vector<Formula> random_constraints(Dice& dice, long dimension, long count) {
  const bool holds_point = dice.between(0, 1) == 0;
  const Integer scale = dice.between(0, 5) == 0 ? Integer(1) << 70 : 1;
  std::vector<Formula> atoms;
  while (std::ssize(atoms) < count) {
    Polynomial p;
    for (long i = 0; i < dimension; ++i) {
      if (dice.between(0, 2) != 0)
        p += (Polynomial(variable_at(i)) - 1) * (scale * dice.between(-2, 2) + dice.between(-1, 1));
    }
    const long kind = dice.between(0, 9), slack = dice.between(holds_point ? 0 : -1, 2);
    const Formula atom = kind == 0  ? Formula::atom(p, Relation::equal)
                         : kind < 4 ? Formula::atom(p + slack + (holds_point ? 1 : 0), Relation::greater)
                                    : Formula::atom(p + slack, Relation::greater_equal);
    if (atom.is_atom()) atoms.push_back(atom);
  }
  return atoms;
}

bool are_equivalent(const Formula& a, const Formula& b) { return !search::play_linear_game(!equivalence(a, b)); }

TEST(Polyhedra, EachProjectionAgreesWithTheLinearGame) {
  int not_empty = 0, flat = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const long dimension = dice.between(2, 5), free = dice.between(1, dimension - 1);
    const std::vector<Formula> atoms = random_constraints(dice, dimension, dice.between(2, 9));
    std::vector<Variable> bound;
    for (long i = free; i < dimension; ++i) bound.push_back(variable_at(i));
    const Formula body = Formula::all_of(atoms), question = Formula::exists(bound, body);
    const Formula shadow = shadow_of_polyhedron(body, bound).value();
    ASSERT_TRUE(are_equivalent(shadow, question)) << "seed " << seed;
    const Coordinates coordinates(atoms, bound);
    Polyhedron polyhedron = coordinates.polyhedron_of(atoms);
    ASSERT_EQ(is_empty(polyhedron), shadow.is_false()) << "seed " << seed;
    if (shadow.is_false()) continue;
    ++not_empty;
    flat += std::ranges::any_of(conjuncts_of(shadow), &Formula::is_equation) ? 1 : 0;
    solve_equations(polyhedron, coordinates.first_of_last());
    for (const Polyhedron& other : {project_by_convex_hull(polyhedron, coordinates.first_of_last()),
                                    project_by_vertices(polyhedron, coordinates.first_of_last()),
                                    project_step_by_step(polyhedron, coordinates.first_of_last())}) {
      ASSERT_FALSE(is_satisfiable(!equivalence(coordinates.formula_of(other), shadow))) << "seed " << seed;
    }
  }
  EXPECT_GE(not_empty, 150);
  EXPECT_GE(flat, 10);
}

TEST(Polyhedra, NoAtomThatIsKeptFollowsFromTheOthers) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    std::vector<Formula> atoms = random_constraints(dice, 3, dice.between(3, 12));
    const Formula context = atoms.back();
    atoms.pop_back();
    const Formula whole = Formula::all_of(atoms), short_form = without_redundant_atoms(whole, context);
    ASSERT_FALSE(is_satisfiable(context && !equivalence(whole, short_form))) << "seed " << seed;
    if (short_form.is_constant()) continue;
    for (std::vector<Formula> kept = conjuncts_of(short_form); Formula & atom : kept) {
      atom = !atom;
      ASSERT_TRUE(is_satisfiable(context && Formula::all_of(kept))) << "seed " << seed;
      atom = !atom;
    }
  }
}

// The cross-polytope has a facet for each choice of signs, and its shadows are cross-polytopes again.
TEST(Polyhedra, TheShadowOfACrossPolytopeHasOnlyItsFacets) {
  constexpr unsigned dimension = 8, free = 3;
  const auto cross_polytope = [](unsigned count) {
    std::vector<Formula> atoms;
    for (unsigned signs = 0; signs < 1U << count; ++signs) {
      Polynomial sum = -1;
      for (unsigned i = 0; i < count; ++i) sum += Polynomial(variable_at(i)) * ((signs >> i & 1U) != 0 ? 1 : -1);
      atoms.push_back(Formula::atom(sum, Relation::less_equal));
    }
    return Formula::all_of(atoms);
  };
  std::vector<Variable> bound;
  for (unsigned i = free; i < dimension; ++i) bound.push_back(variable_at(i));
  const Formula shadow = shadow_of_polyhedron(cross_polytope(dimension), bound).value();
  EXPECT_EQ(shadow.atom_count(), 1U << free);
  EXPECT_FALSE(is_satisfiable(!equivalence(shadow, cross_polytope(free))));
}

// Doubles cannot tell these rows apart.
TEST(Polyhedra, TheConeDecidesBeyondThePrecisionOfDoubles) {
  const Integer large = Integer(1) << 2000;
  Cone cone(2);
  cone.add({large, large + 1});
  cone.add({-large, -large});
  EXPECT_FALSE(cone.ray_below({0, 1}));
  const Vector form{large + 1, large}, ray = cone.ray_below(form).value();
  EXPECT_EQ(dot(form, ray).sign(), Sign::negative);
  EXPECT_NE(dot({large, large + 1}, ray).sign(), Sign::negative);
  EXPECT_NE(dot({1, 1}, ray).sign(), Sign::positive);
}

}  // namespace
}  // namespace thom::polyhedra
