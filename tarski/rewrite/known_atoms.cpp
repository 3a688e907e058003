#include "tarski/rewrite/known_atoms.hpp"

#include <set>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"

namespace thom {

void KnownAtoms::learn(const Formula& formula) {
  for (const Formula& part : conjuncts_of(formula)) {
    if (!part.is_atom()) continue;
    for (const Variable x : part.polynomial().variables()) positions_[x].push_back(atoms_.size());
    atoms_.push_back(part);
  }
}

Formula KnownAtoms::context_for(const Formula& part) const {
  const auto most = static_cast<std::size_t>(tuned_count<"rewrite.most_known_atoms">());
  if (atoms_.size() <= most) return Formula::all_of(atoms_);
  std::set<std::size_t> chosen;
  for (const Variable x : free_variables(part)) {
    const auto found = positions_.find(x);
    if (found == positions_.end()) continue;
    // The first ones come from outside, such as the sign of a parameter.
    const std::vector<std::size_t>& positions = found->second;
    const auto count = static_cast<long>(std::min(positions.size(), most / 4));
    chosen.insert(positions.begin(), positions.begin() + count);
    chosen.insert(positions.end() - count, positions.end());
  }
  std::vector<Formula> atoms;
  atoms.reserve(chosen.size());
  for (const std::size_t i : chosen) atoms.push_back(atoms_[i]);
  return Formula::all_of(std::move(atoms));
}

}  // namespace thom
