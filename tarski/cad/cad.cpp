#include "tarski/cad/cad.hpp"

#include <algorithm>
#include <deque>

#include "lifting/stack.hpp"
#include "runtime/check.hpp"
#include "runtime/race.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/cad/equational_constraints.hpp"
#include "tarski/cylinder/evaluator.hpp"

namespace thom {
namespace {

// A variable, and what is asked over each of its cells.
struct Level {
  Variable variable;
  const OrderedProblem::Node* quantifier;  // null for a free variable

  bool is_decisive(const CellTruth& found) const {
    return quantifier != nullptr && found.tree.truth() == (quantifier->kind == Formula::Kind::exists);
  }
  bool truth_off_constraint() const { return quantifier != nullptr && quantifier->kind == Formula::Kind::forall; }
};

// Unwinds the threads of a stack once one of them has found its decisive cell.
struct Decided {};

class Lifter {
 public:
  Lifter(const OrderedProblem& problem, const Projection& projection, std::size_t open_levels, int jobs,
         CellCounter& counter)
      : problem_(problem),
        projection_(projection),
        open_levels_(open_levels),
        jobs_(jobs),
        counter_(counter),
        evaluator_(problem, [this](const OrderedProblem::Node& node, bool) {
          return lift({node.variable, &node});
        }) {}

  CellTruth describe(Variable x) {
    if (auto found = evaluator_.evaluate(problem_.root(), false)) return std::move(*found);
    return lift({x, nullptr});
  }

 private:
  using CellTruths = std::vector<std::optional<CellTruth>>;

  CellTruth examine(const Level& level, const Real& sample, std::span<const IndexedRoot> roots) {
    counter_.count("lifting");
    const int dimension = roots.empty() ? 1 : 0;
    dimension_ += dimension;
    evaluator_.push(level.variable, sample, roots);
    CellTruth found = level.quantifier == nullptr
                          ? describe(successor(level.variable))
                          : evaluator_.evaluate(level.quantifier->children.front(), false).value();
    evaluator_.pop();
    dimension_ -= dimension;
    return found;
  }

  static std::span<const IndexedRoot> roots_through(const Stack& stack, std::size_t cell) {
    return cell % 2 == 1 ? std::span(stack.sections[cell / 2].roots) : std::span<const IndexedRoot>();
  }

  // Says whether a decisive cell was among them.
  bool examine_all(const Level& level, const Stack& stack, const std::vector<std::size_t>& cells, CellTruths& truths) {
    if (jobs_ > 1 && evaluator_.point().coordinates().empty() && cells.size() > tuned<"cad.parallel_cells">()) {
      return examine_in_parallel(level, stack, cells, truths);
    }
    return std::ranges::any_of(cells, [&](std::size_t cell) {
      return level.is_decisive(truths[cell].emplace(examine(level, stack.sample(cell), roots_through(stack, cell))));
    });
  }

  bool examine_in_parallel(const Level& level, const Stack& stack, const std::vector<std::size_t>& cells,
                           CellTruths& truths) {
    std::vector<SamplePoint> samples;
    for (const std::size_t cell : cells) {
      SamplePoint point;
      point.push(level.variable, stack.sample(cell));
      samples.push_back(point.clone());
    }
    std::deque<Lifter> lifters;
    for (int worker = 0; worker < jobs_; ++worker)
      lifters.emplace_back(problem_, projection_, open_levels_, 1, counter_);
    try {
      parallel_for(cells.size(), jobs_, [&](std::size_t i, int worker) {
        const Real& sample = samples[i].coordinates().front().value;
        truths[cells[i]] = lifters[worker].examine(level, sample, roots_through(stack, cells[i]));
        if (level.is_decisive(*truths[cells[i]])) throw Decided();
      });
    } catch (const Decided&) {
      return true;
    }
    return false;
  }

  // Sectors come first. A closed truth spreads to the neighbouring sections; the rest go by rising degree.
  CellTruth lift(const Level& level) {
    Fibre fibre(level.variable, evaluator_.point());
    const Stack stack = build_stack(projection_, fibre, dimension_ == 0 ? Base::point : Base::larger, projector_);
    THOM_TRACE(cad, "level {}: {} sections{}", index_of(level.variable) + 1, stack.sections.size(),
               stack.is_constrained ? " of the equational constraint" : "");
    const auto decided = [&] { return CellTruth{TruthTree(!level.truth_off_constraint()), false, {}}; };
    CellTruths truths(stack.size());
    std::vector<std::size_t> cells;
    for (std::size_t cell = 0; cell < stack.size(); cell += 2) {
      if (stack.is_constrained) truths[cell] = {TruthTree(level.truth_off_constraint()), false, {}};
      if (!stack.is_constrained) cells.push_back(cell);
    }
    if (examine_all(level, stack, cells, truths)) return decided();

    cells.clear();
    for (std::size_t cell = 1; cell < stack.size(); cell += 2) {
      const CellTruth &below = *truths[cell - 1], &above = *truths[cell + 1];
      THOM_CHECK(!below.is_closed || !above.is_closed || below.tree == above.tree);
      if (below.is_closed || above.is_closed || index_of(level.variable) < open_levels_) {
        truths[cell] = above.is_closed ? above : below;
      } else {
        cells.push_back(cell);
      }
    }
    std::ranges::stable_sort(cells, {}, [&](std::size_t cell) {
      const Section& section = stack.sections[cell / 2];
      return section.value.rational() != nullptr ? 0 : section.roots.front().polynomial.degree(level.variable);
    });
    if (examine_all(level, stack, cells, truths)) return decided();

    std::vector<TruthTree::Boundary> boundaries;
    for (const Section& section : stack.sections) {
      boundaries.push_back({section.roots[0].polynomial, section.roots[0].index});
    }
    std::vector<TruthTree> parts;
    for (const auto& found : truths) parts.push_back(found->tree);
    const TruthTree tree(boundaries, parts);
    return {tree, tree.is_leaf() && std::ranges::all_of(truths, [](const auto& v) { return v->is_closed; }), {}};
  }

  const OrderedProblem& problem_;
  const Projection& projection_;
  std::size_t open_levels_;  // the lowest variables, whose sections are not examined
  int jobs_;
  CellCounter& counter_;
  Projector projector_;
  Evaluator evaluator_;
  int dimension_ = 0;  // of the current cell
};

// Off the borders the truth is locally constant: the theorems on delineability hold over any connected set on which
// the projection has no zero, whether it is a cylindrical cell or not.
GenericTree project_and_lift(const OrderedProblem& problem, ProjectionOperator kind, std::size_t open_levels, int jobs,
                             Projector& projector, CellCounter& counter) {
  using enum ProjectionOperator;
  projector.report_levels();
  counter.announce("projecting");
  std::map<Variable, EquationalConstraint> constraints;
  if (kind == automatic || kind == mccallum) constraints = equational_constraints(problem, projector);
  for (;;) {
    const Projection projection =
        project(problem.polynomials(), problem.variable_count(), kind, projector, constraints, open_levels);
    try {
      counter.announce("lifting");
      return {Lifter(problem, projection, open_levels, jobs, counter).describe(variable_at(0)).tree,
              {projection.borders.begin(), projection.borders.end()}};
    } catch (const NotWellOriented& failure) {
      THOM_TRACE(cad, "level {}: not well-oriented; starting again {}", index_of(failure.variable) + 1,
                 failure.is_constraint ? "without its constraint" : "with Lazard's operator");
      tally("restarts where not well-oriented");
      constraints.erase(failure.variable);
      if (!failure.is_constraint) kind = lazard;
      counter.announce("projecting");
    }
  }
}

}  // namespace

TruthTree solve_by_cad(const OrderedProblem& problem, ProjectionOperator kind, int jobs, Projector& projector,
                       CellCounter& counter) {
  return project_and_lift(problem, kind, 0, jobs, projector, counter).tree;
}

GenericTree solve_generically_by_cad(const OrderedProblem& problem, ProjectionOperator kind, int jobs,
                                     Projector& projector, CellCounter& counter) {
  return project_and_lift(problem, kind, problem.free_count(), jobs, projector, counter);
}

}  // namespace thom
