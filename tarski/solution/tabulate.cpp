#include "tarski/solution/tabulate.hpp"

#include <algorithm>
#include <map>

#include "lang/formula_walk.hpp"
#include "lifting/stack.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/cylinder/tree_parts.hpp"

namespace thom {
namespace {

class Tabulator {
 public:
  Tabulator(const SolutionSet& set, const std::set<Polynomial>& polynomials, Lifting lifting, Projector& projector)
      : lifting_(lifting),
        is_generic_(set.is_generic),
        projector_(projector),
        projection_(project(std::vector(polynomials.begin(), polynomials.end()), set.dimension,
                            ProjectionOperator::lazard, projector, {}, is_generic_ ? set.dimension : 0)) {
    for (const ProjectionLevel& level : projection_.levels) {
      for (const ProjectionFactor& factor : level.factors) {
        columns_[factor.polynomial] = table_.polynomials.size();
        table_.polynomials.push_back(factor.polynomial);
      }
    }
    lift(set.tree, set.assumption);
  }

  const TruthTable& table() const { return table_; }

  // Two cells with the same signs lie in one stack at the level where they part. A polynomial of least degree with
  // a root between them has a derivative with a root between them too, by Rolle's theorem, and so one that is new.
  std::vector<Polynomial> separators(std::size_t row, std::size_t other_row) const {
    const auto [a, b] = std::ranges::mismatch(paths_[row], paths_[other_row]);
    const auto [low, high] = std::minmax(a->cell, b->cell);
    const std::vector<Owner>& owners = stacks_[a->stack];
    const Owner& owner = *std::min_element(owners.begin() + static_cast<long>(low / 2),
                                           owners.begin() + static_cast<long>((high + 1) / 2));
    if (!columns_.contains(owner.polynomial)) return {owner.polynomial};
    if (a->stack == 0 && owner.degree > tuned_count<"solution.derivative_degree">()) return {simplest_cut(low, high)};
    return projector_.factors(owner.polynomial.derivative(owner.polynomial.main_variable()));
  }

 private:
  struct Step {
    std::size_t stack, cell;
    friend bool operator==(const Step&, const Step&) = default;
  };
  struct Owner {
    long degree;
    Polynomial polynomial;
    friend auto operator<=>(const Owner&, const Owner&) = default;
  };

  // On the first line a rational between the cells does the same, and is easier to read.
  Polynomial simplest_cut(std::size_t low, std::size_t high) const {
    std::vector<Rational> cuts;
    for (std::size_t cell = (low | 1U) + 1; cell < high; cell += 2) {
      cuts.push_back(*first_stack_.sample(cell).rational());
    }
    const Rational cut = std::ranges::min(cuts, {}, &Rational::bits);
    return offset(variable_at(0), cut);
  }

  // The assumption, with the atoms decided whose variables have values.
  Formula remainder_of(const Formula& assumption) const {
    if (assumption.is_constant()) return assumption;
    return map_atoms(assumption, [&](const Formula& atom) {
      if (index_of(atom.polynomial().main_variable()) >= path_.size()) return atom;
      const auto sign_of_base = [&](const Polynomial& base) { return static_cast<Sign>(signs_[columns_.at(base)]); };
      const Sign sign = projector_.factorisation(atom.polynomial()).sign(sign_of_base);
      return Formula::constant(admits(atom.relation(), sign));
    });
  }

  void lift(const TruthTree& tree, const Formula& assumption) {
    charge(1200);
    if (assumption.is_false()) return;
    const bool has_one_truth = tree.is_leaf() && (assumption.is_true() || tree.truth());
    if (path_.size() == projection_.levels.size() || (has_one_truth && lifting_ == Lifting::partial)) {
      table_.rows.push_back({signs_, tree.truth()});
      paths_.push_back(path_);
      return;
    }
    const Variable x = variable_at(path_.size());
    Fibre fibre(x, point_);
    const Stack stack = build_stack(projection_, fibre, Base::larger, projector_);
    std::vector<std::vector<Sign>> signs;
    for (const ProjectionFactor& factor : projection_.levels[index_of(x)].factors) {
      signs.push_back(stack.signs(factor.polynomial, fibre));
    }
    if (path_.empty()) first_stack_ = stack;
    std::vector<Owner>& owners = stacks_.emplace_back();
    for (const Section& section : stack.sections) {
      owners.push_back({section.roots.front().polynomial.degree(x), section.roots.front().polynomial});
    }

    const bool splits = !tree.is_leaf() && tree.variable() == x;
    const bool is_top = path_.size() + 1 == projection_.levels.size();
    const std::size_t known_signs = signs_.size();
    path_.push_back({stacks_.size() - 1, 0});
    std::size_t part = 0;
    for (std::size_t cell = 0; cell < stack.size(); ++cell) {
      if (splits && begins_next_part(tree, part, stack, cell)) ++part;
      if (is_generic_ && cell % 2 == 1) continue;
      path_.back().cell = cell;
      for (const std::vector<Sign>& row : signs) signs_.push_back(static_cast<char>(row[cell]));
      if (!is_top) point_.push(x, stack.sample(cell));
      lift(splits ? tree.parts()[part] : tree, remainder_of(assumption));
      if (!is_top) point_.pop();
      signs_.resize(known_signs);
    }
    THOM_CHECK(!splits || part + 1 == tree.parts().size());  // each boundary was found in the stack
    path_.pop_back();
  }

  Lifting lifting_;
  bool is_generic_;
  Projector& projector_;
  Projection projection_;
  std::unordered_map<Polynomial, std::size_t> columns_;
  TruthTable table_;
  std::vector<std::vector<Step>> paths_;    // by row
  std::vector<std::vector<Owner>> stacks_;  // the cheapest polynomial of each section
  Stack first_stack_;
  SamplePoint point_;
  std::vector<Step> path_;
  std::string signs_;
};

}  // namespace

TruthTable tabulate(const SolutionSet& set, std::set<Polynomial> extra, Lifting lifting, Projector& projector) {
  set.tree.collect_polynomials(extra);
  for (const Polynomial& p : polynomials_of(set.assumption)) extra.insert(p);
  for (;;) {
    const Tabulator tabulator(set, extra, lifting, projector);
    const auto conflicts = tabulator.table().conflicts();
    THOM_TRACE(solution, "{} polynomials, {} cells, {} conflicts", tabulator.table().polynomials.size(),
               tabulator.table().rows.size(), conflicts.size());
    note_largest("cells of the solution set", static_cast<long>(tabulator.table().rows.size()));
    if (conflicts.empty()) {
      TruthTable table = tabulator.table();
      table.remove_repeats();
      return table;
    }
    const std::size_t known = extra.size();
    for (const auto& [row, other_row] : conflicts) {
      for (const Polynomial& p : tabulator.separators(row, other_row)) extra.insert(p);
    }
    THOM_CHECK(extra.size() > known);
  }
}

}  // namespace thom
