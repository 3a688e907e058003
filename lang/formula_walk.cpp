#include "lang/formula_walk.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>
#include <unordered_set>

#include "runtime/effort.hpp"

namespace thom {
namespace {

// Rebuilds a formula from the leaves up; `special` may give the image of a part itself.
class Rebuilder {
 public:
  using Special = std::function<std::optional<Formula>(const Formula&, Rebuilder&)>;
  explicit Rebuilder(Special special) : special_(std::move(special)) {}

  Formula operator()(const Formula& formula) {
    if (formula.is_constant()) return formula;
    charge(300);
    if (const auto known = images_.find(formula); known != images_.end()) return known->second;
    return images_.emplace(formula, image_of(formula)).first->second;
  }

 private:
  Formula image_of(const Formula& formula) {
    if (auto image = special_(formula, *this)) return *image;
    if (formula.is_quantifier()) return formula.with_body((*this)(formula.body()));
    std::vector<Formula> operands = formula.operands();
    Formula decisive = Formula::constant(formula.kind() == Formula::Kind::disjunction);
    bool changed = false;
    for (Formula& operand : operands) {
      const Formula image = (*this)(operand);
      if (image == decisive) return decisive;
      changed |= image != operand;
      operand = image;
    }
    return changed ? formula.with_operands(std::move(operands)) : formula;
  }

  Special special_;
  std::unordered_map<Formula, Formula> images_;
};

bool binds(const Formula& formula, Variable x) {
  return formula.is_quantifier() && std::ranges::binary_search(formula.bound(), x);
}

using VariableMemo = std::unordered_map<Formula, std::vector<Variable>>;

std::vector<Variable> free_variables(const Formula& formula, VariableMemo& of_quantifiers) {
  std::vector<Variable> found;
  visit_parts(formula, [&](const Formula& part) {
    if (part.is_junction() || part.is_constant()) return true;
    if (part.is_quantifier() && !of_quantifiers.contains(part)) {
      std::vector<Variable> inner = free_variables(part.body(), of_quantifiers);
      std::erase_if(inner, [&](Variable x) { return binds(part, x); });
      of_quantifiers.emplace(part, std::move(inner));
    }
    const std::vector<Variable>& own = part.is_atom() ? part.polynomial().variables() : of_quantifiers.at(part);
    found.insert(found.end(), own.begin(), own.end());
    return false;
  });
  return sorted_distinct(std::move(found));
}

// Small parts are evaluated again sooner than they are looked up.
bool holds(const Formula& formula, const SignOracle& sign, std::unordered_map<Formula, bool>& known) {
  constexpr std::size_t most_atoms_forgotten = 64;
  charge(60);
  if (formula.is_constant()) return formula.is_true();
  if (formula.is_atom()) return admits(formula.relation(), sign(formula.polynomial()));
  assert(formula.is_junction());
  const bool is_large = formula.atom_count() > most_atoms_forgotten;
  if (const auto found = is_large ? known.find(formula) : known.end(); found != known.end()) return found->second;
  const bool decisive = formula.kind() == Formula::Kind::disjunction;
  const auto decides = [&](const Formula& operand) { return holds(operand, sign, known) == decisive; };
  const bool truth = std::ranges::any_of(formula.operands(), decides) == decisive;
  if (is_large) known.emplace(formula, truth);
  return truth;
}

}  // namespace

void visit_parts(const Formula& formula, const std::function<bool(const Formula&)>& visit) {
  std::unordered_set<Formula> seen;
  std::vector<Formula> pending{formula};
  while (!pending.empty()) {
    const Formula part = std::move(pending.back());
    pending.pop_back();
    charge(200);
    if (!seen.insert(part).second || !visit(part)) continue;
    if (part.is_quantifier()) pending.push_back(part.body());
    if (!part.is_junction()) continue;
    const std::vector<Formula> operands = part.operands();
    pending.insert(pending.end(), operands.rbegin(), operands.rend());
  }
}

std::vector<Formula> atoms_of(const Formula& formula) {
  std::vector<Formula> atoms;
  visit_parts(formula, [&](const Formula& part) {
    if (part.is_atom()) atoms.push_back(part);
    return true;
  });
  return atoms;
}

std::vector<Polynomial> polynomials_of(const Formula& formula) {
  std::vector<Polynomial> polynomials;
  std::unordered_set<Polynomial> seen;
  for (const Formula& atom : atoms_of(formula)) {
    if (seen.insert(atom.polynomial()).second) polynomials.push_back(atom.polynomial());
  }
  return polynomials;
}

bool is_linear(const Formula& formula) {
  return std::ranges::all_of(polynomials_of(formula), [](const Polynomial& p) { return p.total_degree() <= 1; });
}

std::vector<Formula> conjuncts_of(const Formula& formula) {
  const auto is_conjunction = [](const Formula& part) { return part.kind() == Formula::Kind::conjunction; };
  if (!is_conjunction(formula)) return formula.is_true() ? std::vector<Formula>() : std::vector{formula};
  std::vector<Formula> conjuncts = formula.operands();
  if (std::ranges::none_of(conjuncts, is_conjunction)) return conjuncts;
  conjuncts.clear();
  visit_parts(formula, [&](const Formula& part) {
    if (!is_conjunction(part)) conjuncts.push_back(part);
    return is_conjunction(part);
  });
  return conjuncts;
}

std::vector<Formula> disjuncts_of(const Formula& formula) {
  std::vector<Formula> disjuncts = conjuncts_of(!formula);
  for (Formula& disjunct : disjuncts) disjunct = !disjunct;
  return disjuncts;
}

std::vector<Variable> free_variables(const Formula& formula) {
  if (formula.is_atom()) return formula.polynomial().variables();
  VariableMemo of_quantifiers;
  return free_variables(formula, of_quantifiers);
}

bool occurs_free(Variable x, const Formula& formula) {
  if (!formula.may_contain(x)) return false;
  if (formula.is_atom()) return formula.polynomial().contains(x);
  bool found = false;
  visit_parts(formula, [&](const Formula& part) {
    found = found || (part.is_atom() && part.polynomial().contains(x));
    return !found && part.may_contain(x) && !binds(part, x);
  });
  return found;
}

Variable first_unused_variable(const Formula& formula) {
  Variable unused{};
  visit_parts(formula, [&](const Formula& part) {
    if (part.is_atom()) unused = std::max(unused, successor(part.polynomial().main_variable()));
    if (part.is_quantifier()) unused = std::max(unused, successor(part.bound().back()));
    return true;
  });
  return unused;
}

Formula map_atoms(const Formula& formula, const std::function<Formula(const Formula&)>& replacement) {
  return Rebuilder([&](const Formula& part, Rebuilder&) {
    return part.is_atom() ? std::optional(replacement(part)) : std::nullopt;
  })(formula);
}

Formula with_strict_atoms(const Formula& formula) {
  return map_atoms(formula, [](const Formula& atom) {
    const Relation strict = atom.relation() & Relation::not_equal;
    return Formula::atom(atom.polynomial(), strict == Relation::not_equal ? Relation::always : strict);
  });
}

Formula map_quantified_parts(const Formula& formula, const std::function<Formula(const Formula&)>& replacement) {
  return Rebuilder([&](const Formula& part, Rebuilder&) -> std::optional<Formula> {
    if (!part.has_quantifier()) return part;
    return part.is_quantifier() ? std::optional(replacement(part)) : std::nullopt;
  })(formula);
}

Formula renamed(const Formula& formula, const std::function<Variable(Variable)>& renaming) {
  return Rebuilder([&](const Formula& part, Rebuilder& rebuild) -> std::optional<Formula> {
    if (part.is_atom()) return Formula::atom(part.polynomial().renamed(renaming), part.relation());
    if (!part.is_quantifier()) return std::nullopt;
    std::vector<Variable> bound = part.bound();
    for (Variable& x : bound) x = renaming(x);
    return (part.kind() == Formula::Kind::exists ? Formula::exists : Formula::forall)(bound, rebuild(part.body()));
  })(formula);
}

Opened opened(const Formula& quantified, Variable& next) {
  const std::vector<Variable>& bound = quantified.bound();
  std::vector<Variable> names(bound.size());
  for (Variable& name : names) name = std::exchange(next, successor(next));
  const Formula body = renamed(quantified.body(), [&](Variable x) {
    return binds(quantified, x) ? names[std::ranges::lower_bound(bound, x) - bound.begin()] : x;
  });
  return {std::move(names), body};
}

Formula substituted(const Formula& formula, Variable x, const Rational& value) {
  return Rebuilder([&](const Formula& part, Rebuilder&) -> std::optional<Formula> {
    if (!part.may_contain(x) || binds(part, x)) return part;
    if (!part.is_atom()) return std::nullopt;
    return Formula::atom(part.polynomial().specialised(x, value), part.relation());
  })(formula);
}

bool holds(const Formula& formula, const SignOracle& sign_of_polynomial) {
  std::unordered_map<Formula, bool> known;
  return holds(formula, sign_of_polynomial, known);
}

SignOracle remembering(SignOracle sign_of_polynomial) {
  return [ask = std::move(sign_of_polynomial),
          signs = std::unordered_map<Polynomial, Sign>()](const Polynomial& p) mutable {
    const auto known = signs.find(p);
    return (known != signs.end() ? known : signs.emplace(p, ask(p)).first)->second;
  };
}

}  // namespace thom
