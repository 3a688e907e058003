// An operand matters only where its siblings leave the truth of its parent open (Dillig, Dillig and Aiken, "Small
// formulas for large programs", 2010). It can go if it is constant there.
#include "tarski/solution/prune.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/solution/length.hpp"

namespace thom {
namespace {

// Which siblings a search may use. The atoms alone prove less, but keep each search small.
enum class Siblings { atoms, all };

class Pruner {
 public:
  Pruner(Siblings siblings, Work effort, std::size_t atoms)
      : siblings_(siblings),
        end_(effort_spent() + effort),
        per_search_(std::max<Work>(tuned_work<"shorten.least_per_search">(), effort / static_cast<Work>(atoms + 1))) {}

  Formula operator()(const Formula& formula, const Formula& where) {
    if (formula.kind() == Formula::Kind::disjunction) return !(*this)(!formula, where);
    if (!formula.is_junction() || effort_spent() > end_) return formula;
    std::vector<Formula> parts = conjuncts_of(formula);
    // The longest operand goes first, as it has most to gain. But atoms alone seldom prove a long one needless.
    std::ranges::stable_sort(parts, is_shorter);
    if (siblings_ == Siblings::atoms) std::ranges::reverse(parts);
    for (std::size_t i = parts.size(); i-- > 0 && effort_spent() <= end_;) {
      const Formula own = std::exchange(parts[i], Formula());
      std::vector<Formula> known = parts;
      if (siblings_ == Siblings::atoms) std::erase_if(known, std::not_fn(&Formula::is_atom));
      const Formula matters = where && Formula::all_of(std::move(known));
      if (!is_impossible(matters && !own)) parts[i] = (*this)(own, matters);
    }
    return Formula::all_of(std::move(parts));
  }

  // Most questions are settled by a point that an earlier one found.
  bool is_impossible(const Formula& formula) {
    for (std::size_t i = witnesses_.size(); i-- > 0;) {
      if (holds(formula, witnesses_[i])) return false;
    }
    const std::optional<Decision> decision = within(per_search_, [&] { return satisfy(formula); });
    if (decision && decision->model) {
      if (std::ssize(witnesses_) >= tuned_count<"shorten.most_witnesses">()) witnesses_.erase(witnesses_.begin());
      witnesses_.push_back(remembering([model = *decision->model](const Polynomial& p) { return model.sign_of(p); }));
    }
    return decision && !decision->model;
  }

 private:
  Siblings siblings_;
  Work end_, per_search_;
  std::vector<SignOracle> witnesses_;
};

}  // namespace

Formula pruned(const Formula& formula, const Formula& assumption, Work effort) {
  // The walks follow the tree, not the shared graph.
  if (static_cast<long>(formula.atom_count()) > tuned_count<"shorten.most_atoms_pruned">()) return formula;
  Formula left = formula;
  if (formula.atom_count() > tuned_count<"shorten.long_answer">()) {
    const Work start = effort_spent();
    left = Pruner(Siblings::atoms, effort / 2, formula.atom_count())(formula, assumption);
    effort = std::max(effort / 2, effort - (effort_spent() - start));
  }
  Pruner pruner(Siblings::all, effort, left.atom_count());
  for (const bool truth : {false, true}) {
    if (pruner.is_impossible(assumption && (truth ? !left : left))) return Formula::constant(truth);
  }
  return pruner(left, assumption);
}

}  // namespace thom
