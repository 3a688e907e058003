// Cheap proofs that a set is bounded, from the conjuncts of its formula.
#include <algorithm>
#include <map>
#include <set>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"
#include "tarski/block/system.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {
namespace {

class BoundFinder {
 public:
  explicit BoundFinder(const BlockSystem& system)
      : unbounded_(system.unknowns.begin(), system.unknowns.end()), first_fresh_(first_unused_variable(system.body)) {
    atoms_ = conjuncts_of(weakened(system.body));
    std::erase_if(atoms_, [](const Formula& part) { return !part.is_atom(); });
  }

  bool bounds_all() {
    for (std::size_t before = 0;
         !unbounded_.empty() && std::exchange(before, unbounded_.size()) != unbounded_.size();) {
      bound_by_relaxation();
      for (const Formula& atom : atoms_) bound_by_leading_form(atom);
    }
    return unbounded_.empty();
  }

 private:
  long growth(const Term& term) const {
    long degree = 0;
    for (const auto& [x, exponent] : term.powers) degree += unbounded_.contains(x) ? exponent : 0;
    return degree;
  }

  // With a variable for each monomial that may grow, the atoms describe a polyhedron whose offsets are bounded. A
  // monomial that is zero on its cone of recession is bounded, and so is a variable of which it is a power.
  void bound_by_relaxation() {
    std::map<std::vector<Power>, Variable> names;
    std::vector<Formula> cone;
    for (const Formula& atom : atoms_) {
      std::vector<Polynomial> summands;
      for (const Term& term : atom.polynomial().terms()) {
        if (growth(term) == 0) continue;
        const Variable name =
            names.try_emplace(term.powers, variable_at(index_of(first_fresh_) + names.size())).first->second;
        summands.push_back(Polynomial(name) * term.coefficient);
      }
      cone.push_back(Formula::atom(Polynomial::sum(summands), atom.relation()));
    }
    const auto is_never_negative = [&](const Power& power) {
      const Formula sign = Formula::atom(Polynomial(power.variable), Relation::greater_equal);
      return power.exponent % 2 == 0 || std::ranges::count(atoms_, sign) > 0;
    };
    for (const auto& [powers, name] : names) {
      if (std::ranges::all_of(powers, is_never_negative))
        cone.push_back(Formula::atom(Polynomial(name), Relation::greater_equal));
    }
    const Formula directions = Formula::all_of(std::move(cone));
    for (const auto& [powers, name] : names) {
      if (powers.size() != 1 || !unbounded_.contains(powers[0].variable)) continue;
      if (!is_satisfiable(directions && Formula::atom(Polynomial(name), Relation::not_equal)))
        unbounded_.erase(powers[0].variable);
    }
  }

  // Far out, the terms of highest degree decide. They must not depend on anything else, and fail in all directions.
  void bound_by_leading_form(const Formula& atom) {
    std::vector<Term> terms = atom.polynomial().terms();
    const long degree = growth(std::ranges::max(terms, {}, [&](const Term& term) { return growth(term); }));
    std::erase_if(terms, [&](const Term& term) { return growth(term) < degree; });
    if (degree < 2 || std::ranges::any_of(terms, [&](const Term& term) { return term.degree() > degree; })) return;
    std::vector<Formula> off_origin;
    for (const Variable x : atom.polynomial().variables()) {
      if (unbounded_.contains(x)) off_origin.push_back(Formula::atom(Polynomial(x), Relation::not_equal));
    }
    const Formula direction =
        Formula::atom(Polynomial::from_terms(terms), atom.relation()) && Formula::any_of(off_origin);
    if (within(tuned_work<"block.definiteness">(), [&] { return is_satisfiable(direction); }) != false) return;
    for (const Variable x : atom.polynomial().variables()) unbounded_.erase(x);
  }

  std::set<Variable> unbounded_;  // as far as is known; the parameters count as bounded
  const Variable first_fresh_;
  std::vector<Formula> atoms_;
};

}  // namespace

bool is_bounded(const BlockSystem& system) { return BoundFinder(system).bounds_all(); }

}  // namespace thom
