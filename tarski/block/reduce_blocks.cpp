#include "tarski/block/reduce_blocks.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/journal.hpp"
#include "runtime/race.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/block/one_parameter.hpp"
#include "tarski/block/shortcut.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/rewrite/rewrite.hpp"
#include "tarski/rewrite/root_counting.hpp"

namespace thom {
namespace {

// Replaces each innermost block, which is given as `exists`, with the atoms that hold around it.
using BlockChange = std::function<Formula(const Formula& block, const Formula& context)>;
Formula map_innermost_blocks(const Formula& formula, const Formula& context, const BlockChange& change) {
  using Kind = Formula::Kind;
  if (!formula.has_quantifier()) return formula;
  if (formula.kind() == Kind::forall || formula.kind() == Kind::disjunction) {
    return !map_innermost_blocks(!formula, context, change);
  }
  if (formula.kind() == Kind::conjunction) {
    std::vector<Formula> operands = formula.operands(), known{context};
    std::ranges::copy_if(operands, std::back_inserter(known), &Formula::is_atom);
    const Formula inner = Formula::all_of(std::move(known));
    for (Formula& operand : operands) operand = map_innermost_blocks(operand, inner, change);
    return Formula::all_of(std::move(operands));
  }
  if (formula.body().has_quantifier()) return formula.with_body(map_innermost_blocks(formula.body(), context, change));
  const std::vector<Variable> parameters = free_variables(formula);
  std::vector<Formula> known = conjuncts_of(context);
  std::erase_if(known, [&](const Formula& part) {
    return !part.is_atom() || !std::ranges::includes(parameters, part.polynomial().variables());
  });
  return change(formula, Formula::all_of(std::move(known)));
}

class BlockReducer {
 public:
  BlockReducer(const Formula& assumption, RootCounts root_counts)
      : assumption_(assumption), root_counts_(root_counts) {}

  std::optional<Formula> run(const Formula& input) {
    // Rewriting would treat the copies of a system differently, so it gets only the other blocks.
    const Formula rewritten =
        map_innermost_blocks(distinct(input), assumption_, [&](const Formula& block, const Formula& context) {
          if (root_counts_ == RootCounts::by_sturm_habicht || system_of(block).least > 1) return block;
          return rewrite(block, context, RuleSet::safe);
        });
    const Formula formula = distinct(rewritten);
    next_ = first_unused_variable(formula && assumption_);
    const Formula result = map_innermost_blocks(
        formula, assumption_,
        [&](const Formula& block, const Formula& context) { return reduced(block, context).value_or(block); });
    return has_gained_ ? std::optional(result) : std::nullopt;
  }

 private:
  Formula distinct(const Formula& formula) const {
    return with_distinct_blocks(formula, first_unused_variable(formula && assumption_)).formula;
  }

  std::optional<Formula> reduced(const Formula& block, const Formula& context) {
    BlockSystem whole = system_of(block);
    if (whole.least == 1 && (root_counts_ == RootCounts::by_sturm_habicht || is_linear(block))) return std::nullopt;
    // Signs of the parameters help to put unknowns in, and to tell which solutions matter.
    for (const Formula& atom : conjuncts_of(context)) {
      if (!atom.is_equation()) whole.body = whole.body && atom;
    }
    enter_stage("solving for linear unknowns");
    const BlockSystem system = without_linear_unknowns(whole);
    THOM_TRACE(block, "at least {} solutions in {} unknowns, of which {} are left, with {} equations", system.least,
               whole.unknowns.size(), system.unknowns.size(), system.equations().size());
    std::optional<Formula> result;
    if (root_counts_ == RootCounts::by_sturm_habicht) {
      if (system.keys.size() != 1 || system.unknowns.size() != 1) return std::nullopt;
      result = has_at_least_roots(system.least, system.unknowns.front(), system.body, context);
    } else {
      if (system.unknowns.size() > 1) result = project_on_line(whole, system);
      if (!result && has_shortcut(system)) result = for_shortcut(system);
    }
    // Other methods must treat each copy of a system anew, and hardly ever keep up.
    if (result && system.least > 1 && !std::exchange(has_count_, true))
      favour_this_attempt(tuned<"route.favour_count">());
    has_gained_ |= result.has_value();
    return result;
  }

  // Only square systems use the signs of the parameters. Elsewhere a strict atom would hide that a set is closed.
  Formula for_shortcut(BlockSystem system) {
    if (system.equations().size() >= system.unknowns.size()) return formula_of(system, next_);
    std::vector<Formula> inside, outside;
    for (const Formula& part : conjuncts_of(system.body)) {
      (part.is_atom() && !system.has_unknown(part.polynomial()) ? outside : inside).push_back(part);
    }
    system.body = Formula::all_of(std::move(inside));
    return Formula::all_of(std::move(outside)) && formula_of(system, next_);
  }

  const Formula& assumption_;
  const RootCounts root_counts_;
  Variable next_{};
  bool has_gained_ = false, has_count_ = false;
};

}  // namespace

std::optional<Formula> with_reduced_blocks(const Formula& formula, const Formula& assumption, RootCounts root_counts) {
  return BlockReducer(assumption, root_counts).run(formula);
}

}  // namespace thom
