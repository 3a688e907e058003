// The walk of the deep simplifier. A disjunction is treated as the negation of a conjunction, so each operand is
// simplified under the assumption that its sibling atoms are true, or in a disjunction false.
#include "tarski/simplify/simplify.hpp"

#include <algorithm>
#include <unordered_set>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"
#include "tarski/simplify/atoms.hpp"
#include "tarski/simplify/simplifier.hpp"

namespace thom {
namespace {

// Equations and small polynomials come first, since they help to simplify the others.
bool comes_first(const Formula& a, const Formula& b) {
  const bool a_is_equation = a.relation() == Relation::equal, b_is_equation = b.relation() == Relation::equal;
  const bool a_is_bound = a.polynomial().total_degree() == 1 && a.polynomial().variables().size() == 1;
  const bool b_is_bound = b.polynomial().total_degree() == 1 && b.polynomial().variables().size() == 1;
  if (a_is_bound != b_is_bound) return a_is_bound;
  if (a_is_equation != b_is_equation) return a_is_equation;
  const auto order = a.polynomial() <=> b.polynomial();
  return order != 0 ? order < 0 : a.relation() < b.relation();
}

// (A or B) and (A or B or C)  ->  A or B
void drop_subsumed(std::vector<Formula>& clauses) {
  if (clauses.size() < 2 || std::ssize(clauses) > tuned_count<"simplify.most_clauses_compared">()) return;
  std::vector<std::vector<Formula>> parts;
  for (const Formula& clause : clauses) {
    parts.push_back(disjuncts_of(clause));
    std::ranges::sort(parts.back(), {}, &Formula::hash);
  }
  charge(20 * static_cast<Work>(clauses.size() * clauses.size()));
  const auto includes = [](const std::vector<Formula>& large, const std::vector<Formula>& small) {
    return std::ranges::includes(large, small, {}, &Formula::hash, &Formula::hash) &&
           std::ranges::all_of(small,
                               [&](const Formula& part) { return std::ranges::find(large, part) != large.end(); });
  };
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    for (std::size_t j = 0; j < clauses.size() && !clauses[i].is_true(); ++j) {
      if (j != i && !clauses[j].is_true() && includes(parts[i], parts[j])) clauses[i] = Formula();
    }
  }
  std::erase_if(clauses, [](const Formula& clause) { return clause.is_true(); });
}

// (A or B) and (A or C)  ->  A or (B and C)
Formula with_common_part_outside(const std::vector<Formula>& clauses) {
  if (clauses.size() < 2) return Formula::all_of(clauses);
  std::vector<Formula> common = disjuncts_of(clauses.front());
  for (const Formula& clause : clauses) {
    const std::vector<Formula> parts = disjuncts_of(clause);
    const std::unordered_set<Formula> own(parts.begin(), parts.end());
    std::erase_if(common, [&](const Formula& part) { return !own.contains(part); });
    if (common.empty()) return Formula::all_of(clauses);
  }
  const std::unordered_set<Formula> shared(common.begin(), common.end());
  std::vector<Formula> rests;
  for (const Formula& clause : clauses) {
    std::vector<Formula> parts = disjuncts_of(clause);
    std::erase_if(parts, [&](const Formula& part) { return shared.contains(part); });
    rests.push_back(Formula::any_of(std::move(parts)));
  }
  common.push_back(Formula::all_of(std::move(rests)));
  return Formula::any_of(std::move(common));
}

class Walk {
 public:
  explicit Walk(Shapes& shapes) : shapes_(shapes), context_(shapes) {}

  // Says whether the atoms are consistent, as far as is seen.
  bool assume(const Formula& assumption) {
    std::vector<Formula> atoms = conjuncts_of(assumption), rest;
    std::erase_if(atoms, [](const Formula& part) { return !part.is_atom(); });
    return assume_atoms(std::move(atoms), rest);
  }

  Relation signs_of(const Polynomial& p) { return signs_in(p, context_, shapes_); }

  Formula operator()(const Formula& formula) {
    if (formula.is_constant()) return formula;
    if (formula.is_atom()) return simplified_atom(formula, context_, shapes_);
    // Contexts make the walk follow the tree, which can be exponentially larger than the shared graph.
    if (static_cast<long>(formula.atom_count()) > tuned_count<"simplify.most_atoms_in_context">()) {
      return map_atoms(formula, [&](const Formula& atom) { return Walk(shapes_)(atom); });
    }
    if (formula.is_junction()) {
      return formula.kind() == Formula::Kind::conjunction ? conjunction(formula) : !conjunction(!formula);
    }
    const bool hides = std::ranges::any_of(formula.bound(), [&](Variable x) { return context_.mentions(x); });
    const Formula body = hides ? Walk(shapes_)(formula.body()) : (*this)(formula.body());
    const std::vector<Variable> free = free_variables(body);
    std::vector<Variable> bound;
    std::ranges::set_intersection(formula.bound(), free, std::back_inserter(bound));
    return formula.kind() == Formula::Kind::exists ? Formula::exists(bound, body) : Formula::forall(bound, body);
  }

 private:
  // Simplifies each atom under those before it. What turns into a disjunction goes to `rest`.
  bool assume_atoms(std::vector<Formula> atoms, std::vector<Formula>& rest) {
    std::ranges::sort(atoms, comes_first);
    for (const Formula& atom : atoms) {
      for (const Formula& part : conjuncts_of(simplified_atom(atom, context_, shapes_))) {
        if (part.is_false()) return false;
        if (!part.is_atom()) {
          rest.push_back(part);
          continue;
        }
        const Relation possible = context_.signs_of(part.polynomial());
        const Relation left = possible & part.relation();
        if (left == Relation::never) return false;
        const bool is_sharper = is_one_sign(left) && left != part.relation();
        if (left != possible) context_.assume(is_sharper ? Formula::atom(part.polynomial(), left) : part);
      }
    }
    return true;
  }

  // Simplifying one operand may give a new atom that simplifies the others, so this repeats until there is none.
  Formula conjunction(const Formula& formula) {
    std::vector<Formula> atoms, others;
    for (const Formula& part : conjuncts_of(formula)) (part.is_atom() ? atoms : others).push_back(part);
    const Context::Mark mark = context_.mark();
    for (int round = 1;; ++round) {
      const std::unordered_set<Formula> before(atoms.begin(), atoms.end());
      bool is_consistent = assume_atoms(std::move(atoms), others);
      atoms = context_.assumed_since(mark);
      bool has_new_atoms = atoms.size() > 1 && std::ranges::any_of(atoms, [&](const Formula& atom) {
                             return !before.contains(atom) &&
                                    (atom.relation() == Relation::equal || atom.polynomial().total_degree() == 1);
                           });
      if (is_consistent && (!has_new_atoms || round > tuned_count<"simplify.rounds_on_atoms">())) {
        has_new_atoms = false;
        for (const Formula& other : std::exchange(others, {})) {
          for (const Formula& part : conjuncts_of(is_consistent ? (*this)(other) : Formula())) {
            is_consistent &= !part.is_false();
            has_new_atoms |= part.is_atom();
            (part.is_atom() ? atoms : others).push_back(part);
          }
        }
      }
      context_.retract_to(mark);
      if (!is_consistent) return Formula::constant(false);
      if (!has_new_atoms || round >= tuned_count<"simplify.most_rounds">() || atoms.size() + others.size() == 1) break;
    }
    drop_subsumed(others);
    atoms.push_back(with_common_part_outside(others));
    return Formula::all_of(std::move(atoms));
  }

  Shapes& shapes_;
  Context context_;
};

}  // namespace

Formula Simplifier::operator()(const Formula& formula, const Formula& assumption) {
  Walk walk(shapes_);
  return walk.assume(assumption) ? walk(formula) : Formula::constant(false);
}

Relation Simplifier::signs_of(const Polynomial& p, const Formula& assumption) {
  if (p.is_constant()) return only(p.leading_integer().sign());
  Walk walk(shapes_);
  return walk.assume(assumption) ? walk.signs_of(p) : Relation::never;
}

Formula simplify(const Formula& formula, const Formula& assumption) { return Simplifier()(formula, assumption); }

}  // namespace thom
