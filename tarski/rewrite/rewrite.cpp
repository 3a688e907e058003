// The loop that applies the rules. Universal quantifiers and disjunctions are treated by negating them.
#include "tarski/rewrite/rewrite.hpp"

#include <algorithm>

#include "algebra/text.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"
#include "tarski/cylinder/blocks.hpp"
#include "tarski/rewrite/independent_parts.hpp"
#include "tarski/rewrite/known_atoms.hpp"

namespace thom {
namespace {

using Kind = Formula::Kind;

struct Component {
  std::vector<Variable> variables;
  std::vector<Formula> conjuncts;
};

// Groups the conjuncts that are linked by bound variables, which rise; those without any go to `outside`.
std::vector<Component> components_of(const std::vector<Formula>& conjuncts, const std::vector<Variable>& bound,
                                     std::vector<Formula>& outside) {
  std::vector<std::vector<Variable>> lists;
  for (const Formula& part : conjuncts) {
    lists.push_back(free_variables(part));
    std::erase_if(lists.back(), [&](Variable x) { return !std::ranges::binary_search(bound, x); });
  }
  std::vector<Component> components;
  for (const std::vector<std::size_t>& group : linked_groups(lists)) {
    Component own;
    for (const std::size_t i : group) {
      (lists[i].empty() ? outside : own.conjuncts).push_back(conjuncts[i]);
      own.variables.insert(own.variables.end(), lists[i].begin(), lists[i].end());
    }
    own.variables = sorted_distinct(std::move(own.variables));
    if (!own.variables.empty()) components.push_back(std::move(own));
  }
  std::ranges::stable_sort(components, {}, [](const Component& component) { return component.variables.size(); });
  return components;
}

class Rewriter {
 public:
  Rewriter(std::span<const Rule> rules, std::vector<Polynomial>* exceptions) : rules_(rules), exceptions_(exceptions) {}

  Formula run(const Formula& input, const Formula& assumption) {
    // An exception might vanish wherever an assumed equation holds.
    if (std::ranges::any_of(conjuncts_of(assumption), &Formula::is_equation)) exceptions_ = nullptr;
    first_bound_ = first_unused_variable(input && assumption);
    const Formula formula = with_distinct_blocks(input, first_bound_).formula;
    fresh_ = std::max(first_unused_variable(formula), first_bound_);
    std::vector<Formula> atoms = conjuncts_of(assumption);
    std::erase_if(atoms, std::not_fn(&Formula::is_atom));
    const Formula context = Formula::all_of(std::move(atoms));
    Formula simple = simplifier_(formula, context);
    if (!simple.has_quantifier()) return simple;
    return simplifier_(eliminated(simple, context), context);
  }

  bool has_found_structure() const { return has_found_structure_; }

 private:
  Formula eliminated(const Formula& formula, const Formula& context) {
    if (!formula.has_quantifier()) return formula;
    if (formula.kind() == Kind::forall || formula.kind() == Kind::disjunction) return !eliminated(!formula, context);
    if (formula.kind() == Kind::exists) return exists(formula.bound(), formula.body(), context, false);
    std::vector<Formula> parts = conjuncts_of(formula);
    KnownAtoms known(context);
    known.learn(formula);
    for (Formula& part : parts) {
      if (!part.has_quantifier()) continue;
      part = eliminated(part, known.context_for(part));
      if (part.is_false()) return part;
      known.learn(part);
    }
    return Formula::all_of(std::move(parts));
  }

  // Moves existential conjuncts into the block, under fresh names since copies of them may stand side by side.
  std::vector<Formula> gathered(const Formula& body, std::vector<Variable>& bound) {
    std::vector<Formula> parts = conjuncts_of(body);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].kind() != Kind::exists) continue;
      const Opened inner = opened(std::exchange(parts[i], Formula()), fresh_);
      std::ranges::copy(inner.variables, std::back_inserter(bound));
      std::ranges::copy(conjuncts_of(inner.body), std::back_inserter(parts));
    }
    std::erase_if(parts, [](const Formula& part) { return part.is_true(); });
    return parts;
  }

  // A case matters only where those before it are false.
  Formula any_case(const std::vector<Variable>& bound, const Cases& cases, const Formula& context, bool inner_done) {
    if (cases.size() == 1) return exists(bound, cases.front(), context, inner_done);
    std::vector<Formula> results;
    KnownAtoms known(context);
    for (const Formula& body : cases) {
      Formula result = exists(bound, body, known.context_for(body), inner_done);
      if (result.is_true()) return result;
      results.push_back(result);
      known.learn(!result);
    }
    return Formula::any_of(std::move(results));
  }

  Formula exists(std::vector<Variable> bound, const Formula& raw_body, const Formula& context, bool inner_done) {
    Formula body = simplifier_(raw_body, context);
    if (body.is_constant()) return body;
    if (body.kind() == Kind::disjunction) return any_case(bound, disjuncts_of(body), context, inner_done);
    const std::vector<Formula> parts = gathered(body, bound);
    std::vector<Formula> results;
    const std::vector<Component> components = components_of(parts, bound, results);
    const Formula outside = Formula::all_of(results);
    if (!inner_done) results = {eliminated(outside, context)};
    if (components.empty()) return Formula::all_of(std::move(results));
    KnownAtoms known(context);
    known.learn(outside);
    for (const auto& [variables, conjuncts] : components) {
      if (!results.empty() && results.back().is_false()) break;
      const Formula own = Formula::all_of(conjuncts);
      results.push_back(rewritten({variables, own, known.context_for(own), simplifier_}, inner_done));
    }
    return Formula::all_of(std::move(results));
  }

  // Safe rules go before the inner quantifiers, since they make those easier too.
  Formula rewritten(const Block& block, bool inner_done) {
    charge(2000);
    if (block.body.kind() == Kind::disjunction) {
      return any_case(block.variables, disjuncts_of(block.body), block.context, inner_done);
    }
    const bool inner_waits = !inner_done && block.body.has_quantifier();
    for (const Rule& rule : rules_) {
      if (inner_waits && rule.rule_set != RuleSet::safe) continue;
      std::optional<Cases> cases = rule.apply(block);
      if (!cases) continue;
      if (is_journal_kept()) tally("rule: " + std::string(rule.name));
      THOM_TRACE(rewrite, "{}: {} atoms in {} become {} cases", rule.name, block.body.atom_count(), block.variables,
                 cases->size());
      has_found_structure_ |= rule.rule_set == RuleSet::structure;
      if (exceptions_ != nullptr && rule.rule_set != RuleSet::safe) {
        for (Formula& body : *cases) body = generic(simplifier_(body, block.context));
      }
      return any_case(block.variables, *cases, block.context, false);
    }
    if (inner_waits) return exists(block.variables, eliminated(block.body, block.context), block.context, true);
    THOM_TRACE(rewrite, "no rule matches {} atoms in {}", block.body.atom_count(), block.variables);
    return Formula::exists(block.variables, block.body);
  }

  // Takes each equation in the free variables alone as false. What stands beside one needs no exceptions of its own.
  Formula generic(const Formula& formula) {
    charge(200);
    if (formula.is_constant()) return formula;
    if (formula.is_quantifier()) return formula.with_body(generic(formula.body()));
    if (formula.kind() == Kind::disjunction || (formula.is_atom() && formula.relation() == Relation::not_equal)) {
      return !generic(!formula);
    }
    std::vector<Formula> parts = conjuncts_of(formula);
    const auto special = std::ranges::find_if(parts, [&](const Formula& part) {
      return part.is_equation() && part.polynomial().main_variable() < first_bound_;
    });
    if (special != parts.end()) {
      for (const Factor& own : factor(special->polynomial()).factors) {
        if (std::ranges::find(*exceptions_, own.base) == exceptions_->end()) exceptions_->push_back(own.base);
      }
      return Formula::constant(false);
    }
    if (formula.is_atom()) return formula;
    for (Formula& part : parts) part = generic(part);
    return Formula::all_of(std::move(parts));
  }

  std::span<const Rule> rules_;
  std::vector<Polynomial>* exceptions_;
  Variable first_bound_{}, fresh_{};
  Simplifier simplifier_;
  bool has_found_structure_ = false;
};

std::vector<Rule> rules_of(RuleSet rule_set) {
  std::vector<Rule> rules;
  std::ranges::copy_if(rewrite_rules(), std::back_inserter(rules), [&](const Rule& rule) {
    return rule_set == RuleSet::structure ? rule.rule_set <= RuleSet::equations || rule.rule_set == rule_set
                                          : rule.rule_set <= rule_set;
  });
  return rules;
}

}  // namespace

Formula rewrite(const Formula& formula, const Formula& assumption, std::span<const Rule> rules,
                std::vector<Polynomial>* exceptions) {
  return Rewriter(rules, exceptions).run(formula, assumption);
}

Formula rewrite(const Formula& formula, const Formula& assumption, RuleSet rule_set,
                std::vector<Polynomial>* exceptions) {
  return rewrite(formula, assumption, rules_of(rule_set), exceptions);
}

std::optional<Formula> rewrite_by_structure(const Formula& formula, const Formula& assumption,
                                            std::vector<Polynomial>* exceptions) {
  const std::vector<Rule> rules = rules_of(RuleSet::structure);
  Rewriter rewriter(rules, exceptions);
  const Formula result = rewriter.run(formula, assumption);
  return rewriter.has_found_structure() ? std::optional(result) : std::nullopt;
}

}  // namespace thom
