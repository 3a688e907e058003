#include "projection/block/minors.hpp"

#include <bit>
#include <cstdint>
#include <map>

#include "runtime/check.hpp"

namespace thom {

// Laplace expansion row by row, which keeps a sparse matrix cheap.
std::vector<Polynomial> jacobian_minors(std::span<const Polynomial> polynomials, std::span<const Variable> variables) {
  THOM_CHECK(polynomials.size() <= variables.size() && variables.size() <= 64);
  std::map<std::uint64_t, Polynomial> minors{{0, 1}};  // of the rows so far, by their set of columns
  for (const Polynomial& p : polynomials) {
    std::map<std::uint64_t, Polynomial> larger;
    for (std::size_t column = 0; column < variables.size(); ++column) {
      if (!p.contains(variables[column])) continue;
      const Polynomial entry = p.derivative(variables[column]);
      const std::uint64_t bit = std::uint64_t{1} << column;
      for (const auto& [columns, minor] : minors) {
        if ((columns & bit) != 0) continue;
        larger[columns | bit] += (std::popcount(columns >> column) % 2 == 0 ? entry : -entry) * minor;
      }
    }
    std::erase_if(larger, [](const auto& entry) { return entry.second.is_zero(); });
    minors = std::move(larger);
  }
  std::vector<Polynomial> result;
  result.reserve(minors.size());
  for (const auto& [columns, minor] : minors) result.push_back(minor.normalised());
  return result;
}

}  // namespace thom
