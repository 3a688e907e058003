#include "tarski/cad/decomposition.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "lifting/stack.hpp"
#include "runtime/check.hpp"
#include "tarski/covering/covering.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/cylinder/tree_parts.hpp"

namespace thom {
namespace {

class Enumerator {
 public:
  // A cell is true where both the formula and the tree are. The polynomials of both are in the projection.
  Enumerator(const Formula& formula, const Projection& projection, Projector& projector)
      : formula_(formula), projection_(projection), projector_(projector) {}

  Decomposition run(const TruthTree& tree = TruthTree(true)) {
    for (const ProjectionLevel& level : projection_.levels) {
      for (const ProjectionFactor& factor : level.factors) result_.polynomials.push_back(factor.polynomial);
    }
    lift(Base::point, tree);
    return std::move(result_);
  }

 private:
  void lift(Base base, const TruthTree& tree) {
    const std::size_t depth = cell_.index.size();
    if (depth == projection_.levels.size()) {
      cell_.truth = tree.truth() && holds(formula_, [&](const Polynomial& p) { return sign_of_product(p); });
      result_.cells.push_back(cell_);
      return;
    }
    Fibre fibre(variable_at(depth), cell_.sample);
    const Stack stack = build_stack(projection_, fibre, base, projector_);
    std::vector<std::vector<Sign>> signs;
    for (const ProjectionFactor& factor : projection_.levels[depth].factors) {
      signs.push_back(stack.signs(factor.polynomial, fibre));
    }
    const std::size_t known_signs = cell_.signs.size();
    const bool splits = !tree.is_leaf() && tree.variable() == fibre.variable();
    std::size_t part = 0;  // of the tree
    for (std::size_t i = 0; i < stack.size(); ++i) {
      if (splits && begins_next_part(tree, part, stack, i)) ++part;
      cell_.index.push_back(static_cast<long>(i) + 1);
      cell_.sample.push(fibre.variable(), stack.sample(i));
      for (const std::vector<Sign>& row : signs) cell_.signs.push_back(row[i]);
      DecompositionCell::Extent& extent = cell_.extents.emplace_back();
      if (i > 0) extent.lower = stack.sections[(i - 1) / 2].roots.front();
      if (i + 1 < stack.size()) extent.upper = stack.sections[i / 2].roots.front();
      lift(i % 2 == 1 ? base : Base::larger, splits ? tree.parts()[part] : tree);
      cell_.extents.pop_back();
      cell_.signs.resize(known_signs);
      cell_.sample.pop();
      cell_.index.pop_back();
    }
    THOM_CHECK(!splits || part + 1 == tree.parts().size());
  }

  Sign sign_of_product(const Polynomial& p) {
    return projector_.factorisation(p).sign([&](const Polynomial& base) {
      return cell_.signs[std::ranges::find(result_.polynomials, base) - result_.polynomials.begin()];
    });
  }

  const Formula& formula_;
  const Projection& projection_;
  Projector& projector_;
  DecompositionCell cell_{};
  Decomposition result_;
};

}  // namespace

Decomposition decompose(const Formula& formula, const std::vector<Variable>& order, ProjectionOperator projection) {
  const Formula ordered =
      renamed(formula, [&](Variable x) { return variable_at(std::ranges::find(order, x) - order.begin()); });
  Projector projector;
  const auto enumerate = [&](ProjectionOperator kind) {
    return Enumerator(ordered, project(polynomials_of(ordered), order.size(), kind, projector), projector).run();
  };
  try {
    return enumerate(projection);
  } catch (const NotWellOriented&) {
    return enumerate(ProjectionOperator::lazard);
  }
}

Decomposition decompose_by_boundary(const Formula& formula, const std::vector<Variable>& order) {
  THOM_CHECK(order.size() <= 2);  // so no irreducible polynomial is nullified
  if (free_variables(formula).size() < order.size()) return decompose(formula, order);
  Projector projector;
  CellCounter counter;
  const TruthTree tree = solve_by_covering(OrderedProblem(formula, {}, order, projector), projector, counter);
  std::set<Polynomial> bounding;
  tree.collect_polynomials(bounding);
  const Projection projection =
      project(std::vector(bounding.begin(), bounding.end()), order.size(), ProjectionOperator::automatic, projector);
  return Enumerator(Formula(), projection, projector).run(tree);
}

std::vector<Variable> suggest_order(const Formula& formula, const std::vector<Variable>& preferred) {
  std::vector<Variable> order = choose_order(order_problem(formula, {}), OrderHeuristic::brown);
  std::ranges::stable_sort(order, {}, [&](Variable x) { return std::ranges::find(preferred, x); });
  return order;
}

}  // namespace thom
