#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace thom::search {

using Proposition = std::uint32_t;

class Literal {
 public:
  Literal() = default;
  Literal(Proposition proposition, bool truth) : code_(2 * proposition + (truth ? 0 : 1)) {}

  Proposition proposition() const { return code_ / 2; }
  bool truth() const { return code_ % 2 == 0; }
  std::uint32_t code() const { return code_; }
  Literal operator!() const { return {proposition(), !truth()}; }
  friend bool operator==(Literal, Literal) = default;
  friend std::strong_ordering operator<=>(Literal a, Literal b) { return a.code_ <=> b.code_; }

 private:
  std::uint32_t code_ = 0;
};

using Clause = std::vector<Literal>;

}  // namespace thom::search
