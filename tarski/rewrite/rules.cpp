#include <algorithm>
#include <array>

#include "lang/formula_walk.hpp"
#include "tarski/rewrite/root_counting.hpp"
#include "tarski/rewrite/rule.hpp"

namespace thom {
namespace {

// exists x. f(x) > 0 on an interval, or f(x) = 0 and a few conditions  ->  signs of Sturm-Habicht coefficients
std::optional<Cases> count_roots(const Block& block) {
  for (const Variable x : block.exposed_variables()) {
    std::vector<Formula> own, rest;
    for (const Formula& part : conjuncts_of(block.body)) (occurs_free(x, part) ? own : rest).push_back(part);
    const Formula others = Formula::all_of(rest);
    if (const auto answer = eliminate_by_root_counting(x, Formula::all_of(own), block.context && others)) {
      return Cases{*answer && others};
    }
  }
  return std::nullopt;
}

// The rules that need a symmetry come before the safe ones, which would break it.
constexpr std::array rules{
    Rule{"faces", RuleSet::structure, test_faces},
    Rule{"few distinct coordinates", RuleSet::structure, merge_coordinates},
    Rule{"elementary symmetric functions", RuleSet::structure, pass_to_elementary_functions},
    Rule{"rotations", RuleSet::safe, remove_rotations},
    Rule{"sparse linear sweep", RuleSet::safe, sweep_linear_variables},
    Rule{"linear equation", RuleSet::safe, solve_linear_equation},
    Rule{"unbounded variable", RuleSet::safe, drop_unbounded_variable},
    Rule{"degree shift", RuleSet::safe, shift_degree},
    Rule{"ends and vertex", RuleSet::structure, test_ends_and_vertex},
    Rule{"translation", RuleSet::safe, fix_by_translation},
    Rule{"scaling", RuleSet::safe, fix_by_scaling},
    Rule{"S-lemma", RuleSet::structure, apply_s_lemma},
    Rule{"boundary of an ellipse", RuleSet::structure, test_boundary_of_ellipse},
    Rule{"intermediate values", RuleSet::structure, use_intermediate_values},
    Rule{"reduction of equations", RuleSet::equations, reduce_equations},
    Rule{"parametric linear equation", RuleSet::equations, solve_parametric_linear_equation},
    Rule{"split on equations", RuleSet::equations, split_on_equations},
    Rule{"rational ellipse", RuleSet::structure, parametrise_ellipse},
    Rule{"split for extreme values", RuleSet::structure, split_for_extreme_values},
    Rule{"sign symmetry", RuleSet::structure, divide_by_sign_symmetry},
    Rule{"linear block", RuleSet::linear, project_linear_block},
    Rule{"pairs of bounds", RuleSet::linear, pair_bounds},
    Rule{"signs of coefficients", RuleSet::linear, decide_by_signs},
    Rule{"quadratic equation", RuleSet::quadratic, solve_quadratic_equation},
    Rule{"linear test points", RuleSet::linear, substitute_linear_test_points},
    Rule{"quadratic test points", RuleSet::quadratic, substitute_quadratic_test_points},
    Rule{"gcd of equations", RuleSet::root_counting, pass_to_gcd},
    Rule{"root counting", RuleSet::root_counting, count_roots},
    Rule{"split on alternatives", RuleSet::all, split_on_alternatives},
    Rule{"critical points", RuleSet::all, test_critical_points},
};

}  // namespace

std::span<const Rule> rewrite_rules() { return rules; }

std::vector<Variable> Block::exposed_variables() const {
  std::vector<Formula> inner;
  if (body.has_quantifier()) {
    visit_parts(body, [&](const Formula& part) {
      if (part.is_quantifier()) inner.push_back(part);
      return part.is_junction() && part.has_quantifier();
    });
  }
  const std::vector<Variable> hidden = free_variables(Formula::all_of(inner));
  std::vector<Variable> exposed;
  std::ranges::set_difference(variables, hidden, std::back_inserter(exposed));
  return exposed;
}

}  // namespace thom
