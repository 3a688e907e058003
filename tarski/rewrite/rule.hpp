// What a rewrite rule sees and gives.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "tarski/simplify/simplifier.hpp"

namespace thom {

// `exists variables. body`. The body is simplified, each conjunct mentions one of the variables, and no variable is
// bound twice on a path. Universal blocks reach the rules negated.
struct Block {
  std::vector<Variable> variables;
  Formula body;
  Formula context;  // atoms in other variables that hold here
  Simplifier& simplifier;

  Relation signs_of(const Polynomial& p) const { return simplifier.signs_of(p, context); }
  // The same at solutions of the body.
  Relation signs_in_body(const Polynomial& p) const { return simplifier.signs_of(p, context && body); }
  // The variables that occur under no inner quantifier.
  std::vector<Variable> exposed_variables() const;
};

// Bodies whose disjunction, under the block's quantifier, is equivalent to the block in its context.
using Cases = std::vector<Formula>;

// Which rules a route uses. Up to `root_counting`, each set includes those before it: it eliminates more, and can make
// the formula harder for the cell engines. `structure` adds to `equations` the rules for special shapes.
enum class RuleSet { safe, equations, linear, quadratic, root_counting, structure, all };

struct Rule {
  std::string_view name;
  RuleSet rule_set;                             // the least that has it
  std::optional<Cases> (*apply)(const Block&);  // nothing where it does not match
};

// In the order in which they are tried.
std::span<const Rule> rewrite_rules();

// equations.cpp
std::optional<Cases> solve_linear_equation(const Block& block);
std::optional<Cases> solve_parametric_linear_equation(const Block& block);
std::optional<Cases> solve_quadratic_equation(const Block& block);
std::optional<Cases> split_on_equations(const Block& block);
std::optional<Cases> reduce_equations(const Block& block);
std::optional<Cases> pass_to_gcd(const Block& block);
// symmetries.cpp
std::optional<Cases> shift_degree(const Block& block);
std::optional<Cases> fix_by_translation(const Block& block);
std::optional<Cases> fix_by_scaling(const Block& block);
std::optional<Cases> divide_by_sign_symmetry(const Block& block);
// rotations.cpp
std::optional<Cases> remove_rotations(const Block& block);
// test_points.cpp
std::optional<Cases> drop_unbounded_variable(const Block& block);
std::optional<Cases> substitute_linear_test_points(const Block& block);
std::optional<Cases> substitute_quadratic_test_points(const Block& block);
std::optional<Cases> test_critical_points(const Block& block);
// sparse_linear.cpp
std::optional<Cases> sweep_linear_variables(const Block& block);
// linear.cpp
std::optional<Cases> pair_bounds(const Block& block);
std::optional<Cases> project_linear_block(const Block& block);
// structure/extreme_values.cpp
std::optional<Cases> use_intermediate_values(const Block& block);
std::optional<Cases> test_ends_and_vertex(const Block& block);
std::optional<Cases> split_for_extreme_values(const Block& block);
std::optional<Cases> split_on_alternatives(const Block& block);
// structure/faces.cpp
std::optional<Cases> test_faces(const Block& block);
// structure/ellipses.cpp
std::optional<Cases> parametrise_ellipse(const Block& block);
std::optional<Cases> test_boundary_of_ellipse(const Block& block);
bool is_ellipse(const Polynomial& p, const Block& block);
// structure/s_lemma.cpp
std::optional<Cases> apply_s_lemma(const Block& block);
// structure/permutations.cpp
std::optional<Cases> pass_to_elementary_functions(const Block& block);
std::optional<Cases> merge_coordinates(const Block& block);
// structure/dominance.cpp
std::optional<Cases> decide_by_signs(const Block& block);

}  // namespace thom
