#include "tarski/rewrite/rewrite.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "tarski/cylinder/blocks.hpp"

namespace thom {
namespace {

using Kind = Formula::Kind;

Formula atoms_among(const std::vector<Formula>& parts) {
  std::vector<Formula> atoms;
  std::ranges::copy_if(parts, std::back_inserter(atoms), &Formula::is_atom);
  return Formula::all_of(std::move(atoms));
}

struct Component {
  std::vector<Variable> variables;
  std::vector<Formula> conjuncts;
};

// Groups the conjuncts that are linked by bound variables; those without any go to `outside`.
std::vector<Component> components_of(const std::vector<Formula>& conjuncts, const std::vector<Variable>& bound,
                                     std::vector<Formula>& outside) {
  std::vector<Component> components;
  for (const Formula& part : conjuncts) {
    Component own{{}, {part}};
    std::ranges::set_intersection(bound, free_variables(part), std::back_inserter(own.variables));
    if (own.variables.empty()) {
      outside.push_back(part);
      continue;
    }
    for (Component& other : components) {
      std::vector<Variable> both = united(own.variables, other.variables);
      if (both.size() == own.variables.size() + other.variables.size()) continue;
      own.variables = std::move(both);
      if (own.conjuncts.size() <= other.conjuncts.size()) std::swap(own.conjuncts, other.conjuncts);
      own.conjuncts.insert(own.conjuncts.end(), other.conjuncts.begin(), other.conjuncts.end());
      other.variables.clear();
    }
    std::erase_if(components, [](const Component& component) { return component.variables.empty(); });
    components.push_back(std::move(own));
  }
  std::ranges::stable_sort(components, {}, [](const Component& component) { return component.variables.size(); });
  return components;
}

class Rewriter {
 public:
  Rewriter(std::span<const Rule> rules, Variable first_fresh) : rules_(rules), fresh_(first_fresh) {}

  Formula run(const Formula& formula, const Formula& assumption) {
    const Formula context = atoms_among(conjuncts_of(assumption));
    Formula simple = simplifier_(formula, context);
    if (!simple.has_quantifier()) return simple;
    return simplifier_(eliminated(simple, context), context);
  }

 private:
  Formula eliminated(const Formula& formula, const Formula& context) {
    if (!formula.has_quantifier()) return formula;
    if (formula.kind() == Kind::forall || formula.kind() == Kind::disjunction) return !eliminated(!formula, context);
    if (formula.kind() == Kind::exists) return exists(formula.bound(), formula.body(), context, false);
    std::vector<Formula> parts = conjuncts_of(formula);
    Formula known = context && atoms_among(parts);
    for (Formula& part : parts) {
      if (!part.has_quantifier()) continue;
      part = eliminated(part, known);
      if (part.is_false()) return part;
      known = known && atoms_among(conjuncts_of(part));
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

  Formula any_case(const std::vector<Variable>& bound, const Cases& cases, Formula context, bool inner_done) {
    std::vector<Formula> results;
    for (const Formula& body : cases) {
      Formula result = exists(bound, body, context, inner_done);
      if (result.is_true()) return result;
      results.push_back(result);
      context = context && atoms_among(conjuncts_of(!result));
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
    const Formula known = context && atoms_among(results);
    if (!inner_done) results = {eliminated(Formula::all_of(results), context)};
    for (const auto& [variables, conjuncts] : components) {
      if (!results.empty() && results.back().is_false()) break;
      results.push_back(rewritten({variables, Formula::all_of(conjuncts), known, simplifier_}, inner_done));
    }
    return Formula::all_of(std::move(results));
  }

  // Safe rules go first, since they make inner quantifiers easier too.
  Formula rewritten(const Block& block, bool inner_done) {
    charge(2000);
    if (block.body.kind() == Kind::disjunction) {
      return any_case(block.variables, disjuncts_of(block.body), block.context, inner_done);
    }
    const bool inner_waits = !inner_done && block.body.has_quantifier();
    for (const Rule& rule : rules_) {
      if (inner_waits && rule.rule_set != RuleSet::safe) continue;
      if (const std::optional<Cases> cases = rule.apply(block)) {
        return any_case(block.variables, *cases, block.context, false);
      }
    }
    if (inner_waits) return exists(block.variables, eliminated(block.body, block.context), block.context, true);
    return Formula::exists(block.variables, block.body);
  }

  std::span<const Rule> rules_;
  Variable fresh_;
  Simplifier simplifier_;
};

}  // namespace

Formula rewrite(const Formula& formula, const Formula& assumption, std::span<const Rule> rules) {
  const Formula distinct = with_distinct_blocks(formula, first_unused_variable(formula && assumption)).formula;
  return Rewriter(rules, std::max(first_unused_variable(distinct), first_unused_variable(assumption)))
      .run(distinct, assumption);
}

Formula rewrite(const Formula& formula, const Formula& assumption, RuleSet rule_set) {
  std::vector<Rule> rules;
  std::ranges::copy_if(rewrite_rules(), std::back_inserter(rules),
                       [&](const Rule& rule) { return rule.rule_set <= rule_set; });
  return rewrite(formula, assumption, rules);
}

}  // namespace thom
