// Sets of sign vectors as reduced, ordered decision diagrams with three branches at a node.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <unordered_map>
#include <vector>

#include "lang/formula.hpp"

namespace thom {

class SignDiagrams {
 public:
  using Set = std::uint32_t;
  static constexpr Set nothing = 0, everything = 1;
  // The formula which says that the sign at this position is one of these.
  using Literal = std::function<Formula(std::size_t, Relation)>;

  explicit SignDiagrams(Literal literal);

  // Low positions lie near the root, and so come outermost in formulas.
  Set where(std::size_t position, Relation signs);
  Set both(Set a, Set b) { return combine(Operation::both, a, b); }
  Set either(Set a, Set b) { return combine(Operation::either, a, b); }
  Set without(Set a, Set b) { return combine(Operation::without, a, b); }

  // A short formula that is true on one set and false on the other. They are disjoint.
  Formula separate(Set accepted, Set rejected);

 private:
  enum class Operation { both, either, without };
  using Branches = std::array<Set, 3>;  // by sign, rising
  struct Node {
    std::size_t position;
    Branches branches;
    friend auto operator<=>(const Node&, const Node&) = default;
  };
  struct Cover {
    Set set;
    Formula formula;
  };

  Set make(std::size_t position, const Branches& branches);
  Branches split(Set set, std::size_t position) const;
  Set combine(Operation operation, Set a, Set b);
  Cover cover(Set lower, Set upper);

  Literal literal_;
  std::vector<Node> nodes_;
  std::map<Node, Set> sets_;
  std::array<std::unordered_map<std::uint64_t, Set>, 3> combined_;
  std::unordered_map<std::uint64_t, Cover> covers_;
};

}  // namespace thom
