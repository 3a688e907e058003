// Between a count of solutions and the copies of a system by which a formula states it.
#include <algorithm>
#include <map>
#include <unordered_set>

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "tarski/block/system.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {
namespace {

using Tuple = std::vector<Variable>;

Formula compare_variables(Variable x, Relation relation, Variable y) {
  return Formula::atom(Polynomial(x) - Polynomial(y), relation);
}

// In the given places, the first of which counts most.
Formula precedes(const Tuple& a, const Tuple& b, const std::vector<std::size_t>& places) {
  Formula result = Formula::constant(false);
  for (std::size_t i = places.size(); i-- > 0;) {
    const Variable x = a[places[i]], y = b[places[i]];
    result = compare_variables(x, Relation::less, y) || (compare_variables(x, Relation::equal, y) && result);
  }
  return result;
}

Formula in_lexicographic_order(const std::vector<Tuple>& copies, const std::vector<std::size_t>& places) {
  std::vector<Formula> steps;
  for (std::size_t i = 1; i < copies.size(); ++i) steps.push_back(precedes(copies[i - 1], copies[i], places));
  return Formula::all_of(std::move(steps));
}

Formula moved(const Formula& formula, const Tuple& from, const Tuple& to) {
  return renamed(formula, [&](Variable x) {
    const auto place = std::ranges::find(from, x);
    return place == from.end() ? x : to[place - from.begin()];
  });
}

class CopyFinder {
 public:
  explicit CopyFinder(const Formula& block) : bound_(block.bound()), parts_(conjuncts_of(block.body())) {}

  std::optional<BlockSystem> count() {
    find_copies();
    const auto has_other_size = [&](const Tuple& copy) { return copy.size() != copies_.front().size(); };
    if (copies_.size() < 2 || std::ranges::any_of(copies_, has_other_size)) return std::nullopt;

    std::vector<Formula> links, body;
    std::vector<std::size_t> key_places;
    for (const Formula& part : parts_) {
      const Tuple own = bound_in(part);
      const auto is_elsewhere = [&](Variable x) { return copy_of(x) != copy_of(own.front()); };
      if (std::ranges::none_of(own, is_elsewhere)) {
        body.push_back(own.empty() ? part : moved(part, *copy_of(own.front()), copies_.front()));
        continue;
      }
      links.push_back(part);
      for (const Variable x : own) key_places.push_back(std::ranges::find(*copy_of(x), x) - copy_of(x)->begin());
    }
    std::ranges::sort(key_places);
    key_places.erase(std::unique(key_places.begin(), key_places.end()), key_places.end());
    if (links.empty() || !all_copies_satisfy(body) || !says_distinct(Formula::all_of(links), key_places)) {
      return std::nullopt;
    }
    BlockSystem system{copies_.front(), Formula::all_of(body), std::ssize(copies_)};
    for (const std::size_t place : key_places) system.keys.push_back(copies_.front()[place]);
    return system;
  }

 private:
  Tuple bound_in(const Formula& part) const {
    Tuple own = free_variables(part);
    std::erase_if(own, [&](Variable x) { return !std::ranges::binary_search(bound_, x); });
    return own;
  }

  bool only_compares_bound_variables(const Formula& part) const {
    return std::ranges::all_of(atoms_of(part), [&](const Formula& atom) {
      const Tuple own = bound_in(atom);
      return own.size() == 2 && atom.polynomial() == Polynomial(own[1]) - Polynomial(own[0]);
    });
  }

  std::vector<Tuple>::iterator copy_of(Variable x) {
    return std::ranges::find_if(copies_, [&](const Tuple& copy) { return std::ranges::binary_search(copy, x); });
  }

  // The groups of variables that nothing but comparisons connects.
  void find_copies() {
    for (const Variable x : bound_) copies_.push_back({x});
    for (const Formula& part : parts_) {
      if (only_compares_bound_variables(part)) continue;
      const Tuple own = bound_in(part);
      for (const Variable x : own) {
        const auto a = std::min(copy_of(x), copy_of(own.front())), b = std::max(copy_of(x), copy_of(own.front()));
        if (a == b) continue;
        *a = united(*a, *b);
        copies_.erase(b);
      }
    }
  }

  // A bound need not be stated for each copy if it follows from their order.
  bool all_copies_satisfy(const std::vector<Formula>& body) const {
    const std::unordered_set<Formula> stated(parts_.begin(), parts_.end());
    std::vector<Formula> linear, unstated;
    for (const Tuple& copy : copies_) {
      for (const Formula& part : body) {
        const Formula instance = moved(part, copies_.front(), copy);
        if (!stated.contains(instance)) unstated.push_back(instance);
      }
    }
    if (!std::ranges::all_of(unstated, is_linear)) return false;
    std::ranges::copy_if(parts_, std::back_inserter(linear), is_linear);
    return unstated.empty() || !is_satisfiable(Formula::all_of(linear) && !Formula::all_of(unstated));
  }

  // The links must imply that the copies differ, and any solutions that differ must have an order that meets them.
  bool says_distinct(const Formula& links, const std::vector<std::size_t>& key_places) const {
    std::vector<Formula> agreements;
    for (auto a = copies_.begin(); a != copies_.end(); ++a) {
      for (auto b = copies_.begin(); b != a; ++b) {
        agreements.push_back(!precedes(*a, *b, key_places) && !precedes(*b, *a, key_places));
      }
    }
    if (is_satisfiable(links && Formula::any_of(agreements))) return false;
    for (const auto& places : {key_places, std::vector(key_places.rbegin(), key_places.rend())}) {
      for (const auto& copies : {copies_, std::vector(copies_.rbegin(), copies_.rend())}) {
        if (!is_satisfiable(in_lexicographic_order(copies, places) && !links)) return true;
      }
    }
    return false;
  }

  const Tuple& bound_;
  const std::vector<Formula> parts_;
  std::vector<Tuple> copies_;
};

}  // namespace

BlockSystem system_of(const Formula& block) {
  THOM_CHECK(block.kind() == Formula::Kind::exists && !block.body().has_quantifier());
  return CopyFinder(block).count().value_or(BlockSystem{block.bound(), block.body(), 1, block.bound()});
}

Formula formula_of(const BlockSystem& system, Variable& next) {
  if (system.least == 1) return Formula::exists(system.unknowns, system.body);
  std::vector<Tuple> copies(system.least);
  std::vector<Formula> parts;
  Tuple bound;
  for (Tuple& copy : copies) {
    for (; copy.size() < system.unknowns.size(); next = successor(next)) copy.push_back(next);
    bound.insert(bound.end(), copy.begin(), copy.end());
    parts.push_back(moved(system.body, system.unknowns, copy));
  }
  std::vector<std::size_t> key_places;
  for (const Variable key : system.keys)
    key_places.push_back(std::ranges::find(system.unknowns, key) - system.unknowns.begin());
  parts.push_back(in_lexicographic_order(copies, key_places));
  return Formula::exists(bound, Formula::all_of(parts));
}

}  // namespace thom
