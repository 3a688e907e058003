#include "tarski/block/count_cells.hpp"

#include <algorithm>
#include <deque>
#include <limits>
#include <set>

#include "algebra/text.hpp"
#include "lang/formula_walk.hpp"
#include "lifting/stack.hpp"
#include "projection/block/discriminant_variety.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"
#include "tarski/block/fibre_count.hpp"
#include "tarski/cad/decomposition.hpp"
#include "tarski/simplify/simplifier.hpp"
#include "tarski/solution/solution_formula.hpp"

namespace thom {
namespace {

// Adds square systems that share no solution, and together have those of the system.
bool add_branches(const BlockSystem& whole, std::vector<BlockSystem>& branches) {
  const BlockSystem system = without_linear_unknowns(whole);
  if (system.body.is_false()) return true;
  std::vector<Formula> parts = conjuncts_of(system.body);
  const auto has_equation = [&](const Formula& part) {
    return std::ranges::any_of(atoms_of(part), [&](const Formula& atom) {
      return atom.is_equation() && system.has_unknown(atom.polynomial());
    });
  };
  const auto choice =
      std::ranges::find_if(parts, [&](const Formula& part) { return part.is_junction() && has_equation(part); });
  if (choice == parts.end()) {
    branches.push_back(system);
    return system.equations().size() >= system.unknowns.size() && system.keys == system.unknowns;
  }
  const std::vector<Formula> alternatives = disjuncts_of(*choice);
  parts.erase(choice);
  BlockSystem branch = system;
  for (const Formula& alternative : alternatives) {
    branch.body = Formula::all_of(parts) && alternative;
    if (!add_branches(branch, branches)) return false;
    parts.push_back(!alternative);
  }
  return true;
}

struct CountTree {
  long count = -1;  // of a leaf; negative where the assumption fails
  std::vector<TruthTree::Boundary> boundaries;
  std::vector<CountTree> parts;

  TruthTree where(long wanted) const {
    if (parts.empty()) return TruthTree(count == wanted);
    std::vector<TruthTree> truths;
    truths.reserve(parts.size());
    for (const CountTree& part : parts) truths.push_back(part.where(wanted));
    return {boundaries, truths};
  }
};

// The parameters are the first variables.
class CellCounting {
 public:
  struct SolutionsEscape {};

  CellCounting(Formula assumption, bool is_generic) : assumption_(std::move(assumption)), is_generic_(is_generic) {}

  bool add(const BlockSystem& system) {
    std::vector<Polynomial> equations = system.equations();
    equations.resize(system.unknowns.size());
    Simplifier simplifier;
    const Formula closure = weakened(system.body);
    const Family family = system.family(equations);
    const auto border = square_border(
        family, [&](const Polynomial& p) { return !admits(simplifier.signs_of(p, closure), Sign::zero); });
    if (!border) return false;
    Branch& branch = branches_.emplace_back(Branch{system, family, *border});
    branch.counter.emplace(branch.system, branch.family, branch.border);
    const DiscriminantVariety variety(family, *border);
    for (const Polynomial& event : border->events) {
      if (border->is_transversal) variety_.merge(variety.components(event));
      if (!border->is_transversal) add_factors(event, variety_);
    }
    for (const Polynomial& p : border->escape) add_factors(p, escape_), add_factors(p, variety_);
    for (const Polynomial& p : polynomials_of(system.body)) {
      for (const Polynomial& part : projector.factors(p)) {
        if (!system.has_unknown(part)) variety_.insert(part);
      }
    }
    return true;
  }

  CountTree run(std::size_t dimension) {
    THOM_TRACE(block, "{} branches; discriminant variety: {}", branches_.size(), variety_);
    std::vector<Polynomial> all = polynomials_of(assumption_);
    all.insert(all.end(), variety_.begin(), variety_.end());
    enter_stage("projecting");
    // This operator keeps the order of each polynomial over each cell, as the counts on sections need.
    projection_ = project(all, dimension, ProjectionOperator::mccallum, projector);
    enter_stage("counting over cells");
    return lift(assumption_, Base::point);
  }

  const std::set<Polynomial>& variety() const { return variety_; }

  Projector projector;
  std::set<long> counts;

 private:
  struct Branch {
    BlockSystem system;
    Family family;
    SquareBorder border;
    std::optional<FibreCounter> counter;
  };

  void add_factors(const Polynomial& p, std::set<Polynomial>& into) {
    for (const Polynomial& part : projector.factors(p)) into.insert(part);
  }

  long count_here() {
    tally("cells");
    if (std::ranges::any_of(escape_, [&](const Polynomial& p) { return sign_at(p, point_) == Sign::zero; }))
      throw SolutionsEscape();
    long count = 0;
    for (Branch& branch : branches_) count += branch.counter->count_over(point_);
    counts.insert(count);
    return count;
  }

  CountTree lift(const Formula& assumed, Base base) {
    const std::size_t depth = point_.coordinates().size();
    const Formula open = map_atoms(assumed, [&](const Formula& atom) {
      if (index_of(atom.polynomial().main_variable()) >= depth) return atom;
      return Formula::constant(admits(atom.relation(), sign_at(atom.polynomial(), point_)));
    });
    if (open.is_false()) return {};
    if (depth == projection_.levels.size()) return {count_here()};
    Fibre fibre(variable_at(depth), point_);
    const Stack stack = build_stack(projection_, fibre, base, projector);
    CountTree tree;
    for (std::size_t i = 0; i < stack.size(); ++i) {
      if (i % 2 == 1)
        tree.boundaries.push_back({stack.sections[i / 2].roots[0].polynomial, stack.sections[i / 2].roots[0].index});
      if (i % 2 == 1 && is_generic_) {
        tree.parts.push_back(tree.parts.back());
        continue;
      }
      point_.push(fibre.variable(), stack.sample(i));
      tree.parts.push_back(lift(open, i % 2 == 1 ? base : Base::larger));
      point_.pop();
    }
    return tree;
  }

  const Formula assumption_;
  const bool is_generic_;
  std::deque<Branch> branches_;
  std::set<Polynomial> variety_, escape_;
  Projection projection_;
  SamplePoint point_;
};

}  // namespace

std::optional<SolutionCounts> count_over_cells(const BlockSystem& system, const Formula& assumption, bool is_generic) {
  const Formula whole = system.body && assumption;
  std::vector<Variable> parameters = suggest_order(whole);
  std::erase_if(parameters, [&](Variable x) { return system.is_unknown(x); });
  if (parameters.empty() || system.keys != system.unknowns) return std::nullopt;
  std::vector<Variable> order = parameters;
  order.insert(order.end(), system.unknowns.begin(), system.unknowns.end());
  const auto place = [&](Variable x) { return variable_at(std::ranges::find(order, x) - order.begin()); };
  BlockSystem ordered{{}, renamed(whole, place), std::numeric_limits<long>::max()};
  for (const Variable x : system.unknowns) ordered.unknowns.push_back(place(x));
  ordered.keys = ordered.unknowns;

  enter_stage("border of a block");
  std::vector<BlockSystem> branches;
  CellCounting counting(renamed(assumption, place), is_generic);
  if (!add_branches(ordered, branches)) return std::nullopt;
  if (!std::ranges::all_of(branches, [&](const BlockSystem& branch) { return counting.add(branch); }))
    return std::nullopt;
  CountTree tree;
  try {
    tree = counting.run(parameters.size());
  } catch (const NotWellOriented&) {
    return std::nullopt;
  } catch (const CellCounting::SolutionsEscape&) {
    return std::nullopt;
  }

  enter_stage("solution formula");
  std::vector<Formula> positive;
  positive.reserve(parameters.size());
  for (const Variable x : parameters) positive.push_back(Formula::atom(Polynomial(x), Relation::greater));
  const OrderedProblem space(Formula::all_of(positive), assumption, parameters, counting.projector);
  SolutionCounts found{{}, "block"};
  for (const long count : counting.counts) {
    if (!is_generic) {
      found.cases.push_back({count, solution_formula(space, tree.where(count), counting.projector)});
      continue;
    }
    const auto [formula, exceptions] =
        generic_formula(space, {tree.where(count), counting.variety()}, counting.projector);
    found.cases.push_back({count, formula});
    add_exceptions(found.exceptions, exceptions);
  }
  return found;
}

}  // namespace thom
