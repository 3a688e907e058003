#include "tarski/cad/cad.hpp"

#include <algorithm>
#include <deque>

#include "lifting/stack.hpp"
#include "runtime/race.hpp"
#include "tarski/cad/equational_constraints.hpp"
#include "tarski/cylinder/evaluator.hpp"

namespace thom {
namespace {

// A variable, and what is asked over each of its cells.
struct Level {
  Variable variable;
  const OrderedProblem::Node* quantifier;  // null for a free variable

  bool is_decisive(const Verdict& verdict) const {
    return quantifier != nullptr && verdict.tree.truth() == (quantifier->kind == Formula::Kind::exists);
  }
  bool truth_off_constraint() const { return quantifier != nullptr && quantifier->kind == Formula::Kind::forall; }
};

// Unwinds the threads of a stack once one of them has found its decisive cell.
struct Decided {};

class Lifter {
 public:
  Lifter(const OrderedProblem& problem, const Projection& projection, int jobs, CellCounter& counter)
      : problem_(problem),
        projection_(projection),
        jobs_(jobs),
        counter_(counter),
        evaluator_(problem, [this](const OrderedProblem::Node& node, bool) {
          return lift({node.variable, &node});
        }) {}

  Verdict describe(Variable x) {
    if (auto verdict = evaluator_.verdict(problem_.root(), false)) return std::move(*verdict);
    return lift({x, nullptr});
  }

 private:
  using Verdicts = std::vector<std::optional<Verdict>>;

  Verdict examine(const Level& level, const Real& sample, std::span<const IndexedRoot> roots) {
    counter_.count("lifting");
    const int dimension = roots.empty() ? 1 : 0;
    dimension_ += dimension;
    evaluator_.push(level.variable, sample, roots);
    Verdict verdict = level.quantifier == nullptr
                          ? describe(successor(level.variable))
                          : evaluator_.verdict(level.quantifier->children.front(), false).value();
    evaluator_.pop();
    dimension_ -= dimension;
    return verdict;
  }

  static std::span<const IndexedRoot> roots_through(const Stack& stack, std::size_t cell) {
    return cell % 2 == 1 ? std::span(stack.sections[cell / 2].roots) : std::span<const IndexedRoot>();
  }

  // Says whether a decisive cell was among them.
  bool examine_all(const Level& level, const Stack& stack, const std::vector<std::size_t>& cells, Verdicts& verdicts) {
    if (jobs_ > 1 && evaluator_.point().coordinates().empty() && cells.size() > 8) {
      return examine_in_parallel(level, stack, cells, verdicts);
    }
    return std::ranges::any_of(cells, [&](std::size_t cell) {
      return level.is_decisive(verdicts[cell].emplace(examine(level, stack.sample(cell), roots_through(stack, cell))));
    });
  }

  bool examine_in_parallel(const Level& level, const Stack& stack, const std::vector<std::size_t>& cells,
                           Verdicts& verdicts) {
    std::vector<SamplePoint> samples;
    for (const std::size_t cell : cells) {
      SamplePoint point;
      point.push(level.variable, stack.sample(cell));
      samples.push_back(point.clone());
    }
    std::deque<Lifter> lifters;
    for (int worker = 0; worker < jobs_; ++worker) lifters.emplace_back(problem_, projection_, 1, counter_);
    try {
      parallel_for(cells.size(), jobs_, [&](std::size_t i, int worker) {
        const Real& sample = samples[i].coordinates().front().value;
        verdicts[cells[i]] = lifters[worker].examine(level, sample, roots_through(stack, cells[i]));
        if (level.is_decisive(*verdicts[cells[i]])) throw Decided();
      });
    } catch (const Decided&) {
      return true;
    }
    return false;
  }

  // Sectors come first. A closed verdict spreads to the neighbouring sections; the rest go by rising degree.
  Verdict lift(const Level& level) {
    Fibre fibre(level.variable, evaluator_.point());
    const Stack stack = build_stack(projection_, fibre, dimension_ == 0 ? Base::point : Base::larger, projector_);
    const auto decided = [&] { return Verdict{TruthTree(!level.truth_off_constraint()), false, {}}; };
    Verdicts verdicts(stack.size());
    std::vector<std::size_t> cells;
    for (std::size_t cell = 0; cell < stack.size(); cell += 2) {
      if (stack.is_constrained) verdicts[cell] = {TruthTree(level.truth_off_constraint()), false, {}};
      if (!stack.is_constrained) cells.push_back(cell);
    }
    if (examine_all(level, stack, cells, verdicts)) return decided();

    cells.clear();
    for (std::size_t cell = 1; cell < stack.size(); cell += 2) {
      for (const std::size_t neighbour : {cell - 1, cell + 1}) {
        if (verdicts[neighbour]->is_closed) verdicts[cell] = verdicts[neighbour];
      }
      if (!verdicts[cell]) cells.push_back(cell);
    }
    std::ranges::stable_sort(cells, {}, [&](std::size_t cell) {
      const Section& section = stack.sections[cell / 2];
      return section.value.rational() != nullptr ? 0 : section.roots.front().polynomial.degree(level.variable);
    });
    if (examine_all(level, stack, cells, verdicts)) return decided();

    std::vector<TruthTree::Boundary> boundaries;
    for (const Section& section : stack.sections) {
      boundaries.push_back({section.roots[0].polynomial, section.roots[0].index});
    }
    std::vector<TruthTree> parts;
    for (const auto& verdict : verdicts) parts.push_back(verdict->tree);
    const TruthTree tree(boundaries, parts);
    return {tree, tree.is_leaf() && std::ranges::all_of(verdicts, [](const auto& v) { return v->is_closed; }), {}};
  }

  const OrderedProblem& problem_;
  const Projection& projection_;
  int jobs_;
  CellCounter& counter_;
  Projector projector_;
  Evaluator evaluator_;
  int dimension_ = 0;  // of the current cell
};

}  // namespace

TruthTree solve_by_cad(const OrderedProblem& problem, ProjectionOperator kind, int jobs, Projector& projector,
                       CellCounter& counter) {
  using enum ProjectionOperator;
  std::map<Variable, EquationalConstraint> constraints;
  if (kind == automatic || kind == mccallum) constraints = equational_constraints(problem, projector);
  for (;;) {
    counter.announce("projecting");
    const Projection projection =
        project(problem.polynomials(), problem.variable_count(), kind, projector, constraints);
    try {
      return Lifter(problem, projection, jobs, counter).describe(variable_at(0)).tree;
    } catch (const VanishingOnFibre& failure) {
      constraints.erase(failure.variable);
      if (!failure.is_constraint) kind = lazard;
    }
  }
}

}  // namespace thom
