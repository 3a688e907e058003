#pragma once

#include <cstdint>
#include <optional>

namespace thom {

enum class Sign : std::int8_t { negative = -1, zero = 0, positive = 1 };

constexpr Sign sign_of(long value) { return static_cast<Sign>((value > 0) - (value < 0)); }
constexpr int to_int(Sign sign) { return static_cast<int>(sign); }
constexpr Sign operator-(Sign sign) { return static_cast<Sign>(-to_int(sign)); }
constexpr Sign operator*(Sign a, Sign b) { return static_cast<Sign>(to_int(a) * to_int(b)); }
// For a positive exponent.
constexpr Sign pow(Sign sign, long exponent) { return exponent % 2 == 0 ? sign * sign : sign; }

inline constexpr Sign all_signs[] = {Sign::negative, Sign::zero, Sign::positive};

// A set of signs, named after the comparison with zero that admits them.
enum class Relation : std::uint8_t { never, less, equal, less_equal, greater, not_equal, greater_equal, always };

constexpr unsigned bits_of(Relation relation) { return static_cast<unsigned>(relation); }
constexpr Relation only(Sign sign) { return static_cast<Relation>(1U << (to_int(sign) + 1)); }
constexpr Relation operator&(Relation a, Relation b) { return static_cast<Relation>(bits_of(a) & bits_of(b)); }
constexpr Relation operator|(Relation a, Relation b) { return static_cast<Relation>(bits_of(a) | bits_of(b)); }
constexpr Relation operator~(Relation relation) { return static_cast<Relation>(bits_of(relation) ^ 7U); }
constexpr bool admits(Relation relation, Sign sign) { return (relation & only(sign)) != Relation::never; }
constexpr bool implies(Relation a, Relation b) { return (a & b) == a; }
constexpr bool is_one_sign(Relation relation) {
  return relation == Relation::less || relation == Relation::equal || relation == Relation::greater;
}

// Whether the relation holds, if that is the same for all the possible signs.
constexpr std::optional<bool> truth_of(Relation relation, Relation possible) {
  if (implies(possible, relation)) return true;
  return implies(possible, ~relation) ? std::optional(false) : std::nullopt;
}

// The signs of -p, given those of p.
constexpr Relation mirrored(Relation relation) {
  const unsigned bits = bits_of(relation);
  return static_cast<Relation>((bits & 2U) | (bits >> 2U) | ((bits & 1U) << 2U));
}

// The signs that a product can have.
constexpr Relation operator*(Relation a, Relation b) {
  Relation product = Relation::never;
  if (admits(a, Sign::positive)) product = product | b;
  if (admits(a, Sign::negative)) product = product | mirrored(b);
  if (admits(a, Sign::zero) && b != Relation::never) product = product | Relation::equal;
  return product;
}

// The signs that a power with a positive exponent can have.
constexpr Relation pow(Relation signs, long exponent) {
  return exponent % 2 == 0 ? (signs | mirrored(signs)) & Relation::greater_equal : signs;
}

// The signs that a sum can have.
constexpr Relation operator+(Relation a, Relation b) {
  if (a == Relation::never || b == Relation::never) return Relation::never;
  const Relation strict = (a | b) & Relation::not_equal;
  const bool cancels = (mirrored(a) & b & Relation::not_equal) != Relation::never;
  return cancels ? Relation::always : strict | (a & b & Relation::equal);
}

}  // namespace thom
