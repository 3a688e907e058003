#include "tarski/polyhedra/coordinates.hpp"

#include <algorithm>

#include "runtime/effort.hpp"

namespace thom::polyhedra {

Coordinates::Coordinates(std::span<const Formula> atoms, std::span<const Variable> last) : columns_{{Monomial(), 0}} {
  for (const Formula& atom : atoms) {
    charge(100 * atom.polynomial().term_count());
    for (Term& term : atom.polynomial().terms()) columns_.try_emplace(std::move(term.powers));
  }
  for (const auto& entry : columns_) monomials_.push_back(entry.first);
  const auto rest = std::stable_partition(monomials_.begin(), monomials_.end(), [&](const Monomial& own) {
    return own.size() != 1 || own[0].exponent != 1 || !std::ranges::binary_search(last, own[0].variable);
  });
  first_of_last_ = rest - monomials_.begin();
  for (std::size_t i = 0; i < monomials_.size(); ++i) columns_[monomials_[i]] = i;
}

bool Coordinates::covers(const Formula& atom) const {
  return std::ranges::all_of(atom.polynomial().terms(),
                             [&](const Term& term) { return columns_.contains(term.powers); });
}

Polyhedron Coordinates::polyhedron_of(std::span<const Formula> convex_atoms) const {
  Polyhedron polyhedron;
  for (const Formula& atom : convex_atoms) {
    charge(100 * atom.polynomial().term_count() + 2 * static_cast<Work>(size()));
    Vector form(size());
    for (Term& term : atom.polynomial().terms()) form[columns_.at(term.powers)] = std::move(term.coefficient);
    const bool is_upper = admits(atom.relation(), Sign::negative);
    polyhedron.push_back({is_upper ? negated(form) : form, is_upper ? mirrored(atom.relation()) : atom.relation()});
  }
  return polyhedron;
}

Formula Coordinates::formula_of(const Polyhedron& polyhedron) const {
  std::vector<Formula> atoms;
  for (const auto& [form, relation] : polyhedron) {
    std::vector<Term> terms;
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (!form[i].is_zero()) terms.push_back({form[i], monomials_[i]});
    }
    atoms.push_back(Formula::atom(Polynomial::from_terms(terms), relation));
  }
  return Formula::all_of(std::move(atoms));
}

}  // namespace thom::polyhedra
