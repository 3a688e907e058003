#include "tarski/rewrite/independent_parts.hpp"

#include <numeric>
#include <unordered_map>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"

namespace thom {

// By union and find, where the root of a group is its first position.
std::vector<std::vector<std::size_t>> linked_groups(std::span<const std::vector<Variable>> lists) {
  std::vector<std::size_t> parent(lists.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root_of = [&](std::size_t i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  std::unordered_map<Variable, std::size_t> first_with;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    charge(50 * std::ssize(lists[i]));
    for (const Variable x : lists[i]) {
      const std::size_t a = root_of(first_with.try_emplace(x, i).first->second), b = root_of(i);
      parent[std::max(a, b)] = std::min(a, b);
    }
  }
  std::vector<std::vector<std::size_t>> groups(lists.size());
  for (std::size_t i = 0; i < lists.size(); ++i) groups[root_of(i)].push_back(i);
  std::erase(groups, std::vector<std::size_t>());
  return groups;
}

std::vector<IndependentPart> independent_parts(const Formula& formula, const Formula& assumption) {
  if (!formula.is_junction()) return {{formula, assumption}};
  std::vector<Formula> all =
      formula.kind() == Formula::Kind::conjunction ? conjuncts_of(formula) : disjuncts_of(formula);
  const std::size_t operand_count = all.size();
  for (const Formula& part : conjuncts_of(assumption)) all.push_back(part);
  std::vector<std::vector<Variable>> lists;
  lists.reserve(all.size());
  for (const Formula& part : all) lists.push_back(free_variables(part));
  std::vector<IndependentPart> parts;
  for (const std::vector<std::size_t>& group : linked_groups(lists)) {
    std::vector<Formula> operands, assumed;
    for (const std::size_t i : group) (i < operand_count ? operands : assumed).push_back(all[i]);
    if (!operands.empty()) parts.push_back({formula.with_operands(operands), Formula::all_of(assumed)});
  }
  return parts;
}

}  // namespace thom
