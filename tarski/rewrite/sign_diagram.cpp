#include "tarski/rewrite/sign_diagram.hpp"

#include <algorithm>
#include <limits>

#include "runtime/effort.hpp"

namespace thom {
namespace {

constexpr std::size_t leaf_position = std::numeric_limits<std::size_t>::max();

// Each comes after its subsets.
constexpr Relation literals_by_size[] = {Relation::less,       Relation::greater,       Relation::equal,
                                         Relation::less_equal, Relation::greater_equal, Relation::not_equal,
                                         Relation::always};

std::uint64_t key_of(SignDiagrams::Set a, SignDiagrams::Set b) { return std::uint64_t{a} << 32U | b; }

}  // namespace

SignDiagrams::SignDiagrams(Literal literal) : literal_(std::move(literal)), nodes_(2, {leaf_position, {}}) {}

SignDiagrams::Set SignDiagrams::where(std::size_t position, Relation signs) {
  Branches branches{};
  for (std::size_t i = 0; i < 3; ++i) branches[i] = admits(signs, all_signs[i]) ? everything : nothing;
  return make(position, branches);
}

SignDiagrams::Set SignDiagrams::make(std::size_t position, const Branches& branches) {
  if (branches[0] == branches[1] && branches[1] == branches[2]) return branches[0];
  const auto [entry, is_new] = sets_.try_emplace({position, branches}, nodes_.size());
  if (is_new) nodes_.push_back(entry->first);
  return entry->second;
}

SignDiagrams::Branches SignDiagrams::split(Set set, std::size_t position) const {
  return nodes_[set].position == position ? nodes_[set].branches : Branches{set, set, set};
}

SignDiagrams::Set SignDiagrams::combine(Operation operation, Set a, Set b) {
  if (operation == Operation::without) {
    if (a == nothing || b == everything || a == b) return nothing;
    if (b == nothing) return a;
  } else {
    if (a > b) std::swap(a, b);
    if (a == b) return a;
    if (a <= everything) return (a == everything) == (operation == Operation::both) ? b : a;
  }
  auto& known = combined_[static_cast<std::size_t>(operation)];
  if (const auto found = known.find(key_of(a, b)); found != known.end()) return found->second;
  charge(combined_[0].size() < 100000 ? 500 : 2000);  // large tables miss the cache
  const std::size_t position = std::min(nodes_[a].position, nodes_[b].position);
  const Branches left = split(a, position), right = split(b, position);
  Branches branches{};
  for (std::size_t i = 0; i < 3; ++i) branches[i] = combine(operation, left[i], right[i]);
  return known[key_of(a, b)] = make(position, branches);
}

// An irredundant union of prime cubes between the two sets, with common literals factored out: the recursion of
// Minato and Morreale, for three values. A literal covers only what no wider one can.
SignDiagrams::Cover SignDiagrams::cover(Set lower, Set upper) {
  if (lower == nothing) return {nothing, Formula::constant(false)};
  if (upper == everything) return {everything, Formula::constant(true)};
  if (const auto found = covers_.find(key_of(lower, upper)); found != covers_.end()) return found->second;
  charge(2 * microsecond);
  const std::size_t position = std::min(nodes_[lower].position, nodes_[upper].position);
  const Branches needed = split(lower, position), allowed = split(upper, position);
  Branches covered{nothing, nothing, nothing};
  std::vector<Formula> parts;
  for (const Relation signs : literals_by_size) {
    Set open = nothing, room = everything, room_if_wider = nothing;
    for (std::size_t i = 0; i < 3; ++i) {
      if (admits(signs, all_signs[i])) {
        open = either(open, without(needed[i], covered[i]));
        room = both(room, allowed[i]);
      } else {
        room_if_wider = either(room_if_wider, allowed[i]);
      }
    }
    const Cover part = cover(without(both(open, room), room_if_wider), room);
    if (part.set == nothing) continue;
    parts.push_back(signs == Relation::always ? part.formula : literal_(position, signs) && part.formula);
    for (std::size_t i = 0; i < 3; ++i) {
      if (admits(signs, all_signs[i])) covered[i] = either(covered[i], part.set);
    }
  }
  return covers_[key_of(lower, upper)] = {make(position, covered), Formula::any_of(std::move(parts))};
}

Formula SignDiagrams::separate(Set accepted, Set rejected) {
  const Formula direct = cover(accepted, without(everything, rejected)).formula;
  const Formula opposite = cover(rejected, without(everything, accepted)).formula;
  return direct.atom_count() <= opposite.atom_count() ? direct : !opposite;
}

}  // namespace thom
