// Each cell gets a description of the set above it, as intervals between explicit terms. A description that also fits
// the neighbouring cells takes them in (Strzeboński, "Computation with semialgebraic sets represented by cylindrical
// algebraic formulas", 2010). Whether it fits is seen at the samples: each term is continuous and a root of a
// delineable polynomial, so it stays on one section over a whole cell.
#include "tarski/reduce/cylindrical.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/reduce/cell_tree.hpp"
#include "tarski/reduce/root_forms.hpp"
#include "tarski/solution/solution_formula.hpp"

namespace thom {
namespace {

using Cell = CellTree::Cell;

// A set in the variables from one on. Equal ones are one object.
struct Description {
  struct End {
    const RootForm* form = nullptr;  // none for infinity
    bool is_closed = false;
    friend auto operator<=>(const End&, const End&) = default;
  };
  struct Interval {
    End lower, upper;
    const Description* above;
    friend auto operator<=>(const Interval&, const Interval&) = default;

    bool is_point() const { return lower.is_closed && lower == upper; }
  };

  std::vector<Interval> intervals;
  bool is_everything = false;
  friend auto operator<=>(const Description&, const Description&) = default;
};

// A section that only the Lazard residue of a nullified polynomial names has no term that holds all over its cell.
struct NamelessSection {};

class CylindricalSolver {
 public:
  CylindricalSolver(CellTree& cells, std::size_t parameters, Projector& projector)
      : cells_(cells), parameters_(parameters), projector_(projector) {}

  // Nothing if the cells must be cut further, by missing_guards().
  std::optional<SolvedForm> run() {
    collect_cases(cells_.root());
    std::vector<std::pair<const Description*, std::set<const Cell*>>> groups;
    while (!cases_.empty()) groups.push_back(take_largest_group());
    for (const auto& [description, members] : groups) {
      for (Cell* cell : empty_cases_) {
        if (cell->depth() == parameters_ && fits(*description, *cell)) harmless_[description].insert(cell);
      }
    }
    if (!missing_guards_.empty()) return std::nullopt;
    std::ranges::stable_sort(groups, {}, [&](const auto& group) {
      return places_.at(std::ranges::min(group.second, {}, [&](const Cell* cell) { return places_.at(cell); }));
    });
    std::vector<SolvedForm> cases;
    cases.reserve(groups.size());
    for (const auto& [description, members] : groups) cases.push_back(case_for(*description, members));
    return SolvedForm::any_of(std::move(cases));
  }

  const std::set<Polynomial>& missing_guards() const { return missing_guards_; }

 private:
  const Description* interned(Description description) { return &*descriptions_.insert(std::move(description)).first; }

  // ---- Over one cell

  void require_guards(const RootForm& form, const Cell& cell) {
    for (std::size_t i = 0; !cell.is_point && i < form.guards.size(); ++i) {
      if (form.guards[i].is_constant()) continue;
      for (const Polynomial& part : projector_.factors(form.guards[i])) {
        if (!cells_.is_projection_factor(part)) missing_guards_.insert(part);
      }
    }
  }

  const RootForm* form_of(std::size_t section, const Cell& cell) {
    const RootForm* best = nullptr;
    for (const IndexedRoot& root : cell.stack.sections[section].roots) {
      if (!cells_.is_projection_factor(root.polynomial)) continue;
      const RootForm& form = forms_.of(root, cell.sample);
      if (best == nullptr || form.term.size() < best->term.size()) best = &form;
    }
    if (best == nullptr) throw NamelessSection();
    require_guards(*best, cell);
    return best;
  }

  // The number of the cell that the term runs along, if it is a root there.
  std::optional<std::size_t> place_of(const RootForm& form, const Cell& cell) {
    if (!holds(form.domain, [&](const Polynomial& p) { return cells_.sign(p, cell); })) return std::nullopt;
    for (std::size_t i = 0; i < cell.stack.sections.size(); ++i) {
      for (const IndexedRoot& root : cell.stack.sections[i].roots) {
        if (selects(form, root, cell.sample)) return require_guards(form, cell), 2 * i + 1;
      }
    }
    return std::nullopt;
  }

  bool fits(const Description& description, Cell& cell) {
    charge(500);
    if (&description == own_description(cell)) return true;
    if (description.intervals.empty()) return false;
    std::vector<Cell>& children = cells_.children(cell);
    std::vector<bool> is_covered(children.size());
    for (const auto& [lower, upper, above] : description.intervals) {
      const std::optional<std::size_t> low = lower.form != nullptr ? place_of(*lower.form, cell) : 0;
      const std::optional<std::size_t> high = upper.form != nullptr ? place_of(*upper.form, cell) : children.size();
      if (!low || !high) return false;
      const std::size_t first = *low + (lower.form != nullptr && !lower.is_closed ? 1 : 0);
      for (std::size_t i = first; i < *high + (upper.is_closed ? 1 : 0); ++i) {
        if (!fits(*above, children[i])) return false;
        is_covered[i] = true;
      }
    }
    for (std::size_t i = 0; i < children.size(); ++i) {
      if (!is_covered[i] && own_description(children[i]) != nothing_) return false;
    }
    return true;
  }

  // The description, from among those of the first few cells, that fits the longest run from `first` on; and its end.
  std::pair<const Description*, std::size_t> longest_run(std::vector<Cell>& stack, std::size_t first) {
    std::pair<const Description*, std::size_t> best{nullptr, first};
    for (std::size_t i = first; i < stack.size() && i <= best.second; ++i) {
      const Description* candidate = own_description(stack[i]);
      if (candidate == nothing_) break;
      if (candidate == best.first) continue;
      std::size_t end = first;
      while (end < stack.size() && own_description(stack[end]) != nothing_ && fits(*candidate, stack[end])) ++end;
      if (end > best.second) best = {candidate, end};
    }
    return best;
  }

  const Description* own_description(Cell& cell) {
    if (cell.formula.is_constant()) return cell.formula.is_true() ? everything_ : nothing_;
    if (const auto known = own_.find(&cell); known != own_.end()) return known->second;
    std::vector<Cell>& stack = cells_.children(cell);
    Description own;
    for (std::size_t first = 0; first < stack.size();) {
      const auto [above, end] = longest_run(stack, first);
      if (above == nullptr) {
        ++first;
        continue;
      }
      Description::Interval interval{{}, {}, above};
      if (first > 0) interval.lower = {form_of((first - 1) / 2, cell), first % 2 == 1};
      if (end < stack.size()) interval.upper = {form_of((end - 1) / 2, cell), end % 2 == 0};
      own.intervals.push_back(interval);
      first = end;
    }
    const bool is_everything = own.intervals == std::vector<Description::Interval>{{{}, {}, everything_}};
    return own_[&cell] = is_everything ? everything_ : interned(std::move(own));
  }

  // ---- The space of the parameters

  void collect_cases(Cell& cell) {
    if (cell.assumption.is_false()) return;
    if (cell.depth() < parameters_ && !(cell.formula.is_constant() && cell.assumption.is_true())) {
      for (Cell& child : cells_.children(cell)) collect_cases(child);
      return;
    }
    places_.emplace(&cell, places_.size());
    (own_description(cell) == nothing_ ? empty_cases_ : cases_).push_back(&cell);
  }

  std::pair<const Description*, std::set<const Cell*>> take_largest_group() {
    std::pair<const Description*, std::set<const Cell*>> best;
    std::set<const Description*> tried;
    for (Cell* owner : cases_) {
      const Description* candidate = own_description(*owner);
      if (!tried.insert(candidate).second) continue;
      std::set<const Cell*> members;
      for (Cell* cell : cases_) {
        const auto [known, is_new] = fitting_.try_emplace({candidate, cell});
        if (is_new) known->second = cell->depth() == parameters_ ? fits(*candidate, *cell) : candidate == everything_;
        if (known->second) members.insert(cell);
      }
      if (members.size() > best.second.size()) best = {candidate, std::move(members)};
    }
    std::erase_if(cases_, [&](const Cell* cell) { return best.second.contains(cell); });
    return best;
  }

  TruthTree tree_of(const std::set<const Cell*>& members, const Cell& cell) const {
    if (places_.contains(&cell) || cell.assumption.is_false()) return TruthTree(members.contains(&cell));
    std::vector<TruthTree::Boundary> boundaries;
    std::vector<TruthTree> parts;
    for (const Section& section : cell.stack.sections)
      boundaries.push_back({section.roots[0].polynomial, section.roots[0].index});
    for (const Cell& child : cell.children) parts.push_back(tree_of(members, child));
    return {boundaries, parts};
  }

  Formula condition_for(const std::set<const Cell*>& members) {
    std::vector<Variable> order;
    std::vector<Formula> mentions;
    for (std::size_t i = 0; i < parameters_; ++i) {
      mentions.push_back(Formula::atom(Polynomial(order.emplace_back(variable_at(i))), Relation::greater));
    }
    const OrderedProblem space(Formula::all_of(mentions), cells_.root().assumption, order, projector_);
    return solution_formula(space, tree_of(members, cells_.root()), projector_);
  }

  // Where the intervals are empty by themselves, the condition need not say so.
  SolvedForm case_for(const Description& description, std::set<const Cell*> members) {
    Formula condition = condition_for(members);
    if (const std::set<const Cell*>& harmless = harmless_[&description]; !harmless.empty()) {
      members.insert(harmless.begin(), harmless.end());
      const Formula wider = condition_for(members);
      if (wider.atom_count() < condition.atom_count()) condition = wider;
    }
    Known known;
    for (const Formula& part : conjuncts_of(condition)) {
      if (!part.is_equation()) continue;
      const Polynomial& p = part.polynomial();
      if (p.variables().size() == 1 && p.total_degree() == 1) {
        known.rationals.emplace(p.main_variable(), Rational(-p.constant_term(), p.leading_integer()));
      }
    }
    if (parameters_ == 0) known.point = &cells_.root();
    return SolvedForm::all_of({SolvedForm::where(condition), written(description, variable_at(parameters_), known)});
  }

  // ---- From descriptions to comparisons

  // What the comparisons so far say of the earlier variables.
  struct Known {
    std::map<Variable, Rational> rationals;
    Cell* point = nullptr;  // if they fix them all
  };

  ExplicitTerm term_of(const RootForm& form, const Known& known) {
    ExplicitTerm term = form.term;
    for (const auto& [x, value] : known.rationals) term = term.substituted(x, value);
    if (known.point == nullptr || known.point->depth() == 0 || term.is_rational()) return term;
    const Variable x = form.polynomial.main_variable();
    const Cell& section = cells_.children(*known.point)[place_of(form, *known.point).value()];
    const std::optional<ExplicitTerm> number = within(tuned_work<"reduce.number">(), [&] {
      return explicit_number(algebraic_value(Polynomial(x), 1, section.sample, x));
    });
    const bool is_better = number && number->size() <= term.size() + tuned_count<"reduce.number_bonus">();
    return is_better ? *number : term;
  }

  SolvedForm bounds_of(const Description::Interval& interval, Variable x, const Known& known) {
    if (interval.is_point()) return SolvedForm::compared(x, Relation::equal, term_of(*interval.lower.form, known));
    std::vector<SolvedForm> bounds;
    for (const auto& [end, side] : {std::pair(interval.lower, Relation::greater), {interval.upper, Relation::less}}) {
      if (end.form == nullptr) continue;
      bounds.push_back(
          SolvedForm::compared(x, end.is_closed ? side | Relation::equal : side, term_of(*end.form, known)));
    }
    return SolvedForm::all_of(std::move(bounds));
  }

  // Intervals that have the same set above them share it. Those that only lack a point between them become one.
  SolvedForm shared_bounds(const std::vector<Description::Interval>& intervals, Variable x, const Known& known) {
    std::vector<SolvedForm> alternatives;
    for (auto next = intervals.begin(); next != intervals.end();) {
      Description::Interval whole = *next;
      std::vector<SolvedForm> parts{{}};
      while (++next != intervals.end() && !whole.upper.is_closed && whole.upper == next->lower) {
        parts.push_back(SolvedForm::compared(x, Relation::not_equal, term_of(*whole.upper.form, known)));
        whole.upper = next->upper;
      }
      parts.front() = bounds_of(whole, x, known);
      alternatives.push_back(SolvedForm::all_of(std::move(parts)));
    }
    return SolvedForm::any_of(std::move(alternatives));
  }

  SolvedForm written(const Description& description, Variable x, const Known& known) {
    if (description.intervals.empty()) return SolvedForm::where(Formula::constant(description.is_everything));
    const auto stands_alone = [&](const Description::Interval& own) {
      return own.is_point() && own.above != everything_;
    };
    std::vector<SolvedForm> cases;
    for (std::vector<Description::Interval> left = description.intervals; !left.empty();) {
      const Description::Interval first = left.front();
      std::vector<Description::Interval> together;
      std::erase_if(left, [&](const Description::Interval& own) {
        const bool joins = stands_alone(first) || stands_alone(own) ? own == first : own.above == first.above;
        if (joins) together.push_back(own);
        return joins;
      });
      const SolvedForm bounds = shared_bounds(together, x, known);
      Known inner{known.rationals};
      if (stands_alone(first) && bounds.term.is_rational()) {
        inner.rationals.emplace(
            x, Rational(bounds.term.constant.constant_term(), bounds.term.denominator.constant_term()));
      }
      if (stands_alone(first) && known.point != nullptr) {
        inner.point = &cells_.children(*known.point)[place_of(*first.lower.form, *known.point).value()];
      }
      cases.push_back(SolvedForm::all_of({bounds, written(*first.above, successor(x), inner)}));
    }
    return SolvedForm::any_of(std::move(cases));
  }

  CellTree& cells_;
  const std::size_t parameters_;
  Projector& projector_;
  RootForms forms_;
  std::set<Polynomial> missing_guards_;
  std::set<Description> descriptions_;
  const Description* const nothing_ = interned({});
  const Description* const everything_ = interned({{}, true});
  std::unordered_map<const Cell*, const Description*> own_;
  std::vector<Cell*> cases_, empty_cases_;  // cells of the parameters, with solutions and without
  std::map<const Cell*, std::size_t> places_;
  std::map<std::pair<const Description*, const Cell*>, bool> fitting_;
  std::map<const Description*, std::set<const Cell*>> harmless_;  // the empty cases that each fits
};

// The parameters in a good order, and then the unknowns that occur.
std::vector<Variable> order_for(const Formula& formula, const std::vector<Variable>& unknowns,
                                std::size_t& parameters) {
  std::vector<Variable> order = choose_order(order_problem(formula, {}), OrderHeuristic::brown);
  std::erase_if(order, [&](Variable x) { return std::ranges::count(unknowns, x) > 0; });
  parameters = order.size();
  std::ranges::copy_if(unknowns, std::back_inserter(order), [&](Variable x) { return occurs_free(x, formula); });
  return order;
}

}  // namespace

SolvedForm solve_by_cells(const Formula& formula, const std::vector<Variable>& unknowns, const Formula& assumption) {
  const std::vector<Variable> own = free_variables(formula);
  std::vector<Formula> relevant = conjuncts_of(assumption);
  std::erase_if(relevant, [&](const Formula& part) { return !std::ranges::includes(own, free_variables(part)); });
  std::size_t parameters = 0;
  const std::vector<Variable> order = order_for(formula, unknowns, parameters);
  const auto place = [&](Variable x) { return variable_at(std::ranges::find(order, x) - order.begin()); };
  const Formula ordered = renamed(formula, place), assumed = renamed(Formula::all_of(relevant), place);
  Projector projector;
  std::set<Polynomial> guards;
  for (ProjectionOperator kind = ProjectionOperator::lazard;;) {
    try {
      CellTree cells(ordered, assumed, order.size(), guards, kind, projector);
      CylindricalSolver solver(cells, parameters, projector);
      if (const auto form = solver.run()) return form->renamed([&](Variable x) { return order[index_of(x)]; });
      guards.insert(solver.missing_guards().begin(), solver.missing_guards().end());
    } catch (const NamelessSection&) {
      kind = ProjectionOperator::hong;  // which needs no residues
    }
  }
}

}  // namespace thom
