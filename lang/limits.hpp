// What the readers refuse, so that no input can exhaust time or memory even where a query has no limits of its own.
// docs/input.md states these to users.
#pragma once

#include <cstddef>

namespace thom::limits {

inline constexpr std::size_t input_bytes = std::size_t{64} << 20;
inline constexpr long nesting = 50'000;         // of brackets, operators and definitions
inline constexpr long formula_depth = 100'000;  // once definitions and equivalences are written out
inline constexpr long degree = 100'000;
inline constexpr long digits = 1'000'000;      // of a numeral, or of a number computed from numerals
inline constexpr long root_count = 100;        // the k of `X k` and `_root_k`
inline constexpr long series_terms = 100'000;  // the bounds of `sum` and `prod`

// Expansion is counted in machine words written, with a fixed charge for each operation.
inline constexpr double polynomial_words = 8e6;
inline constexpr double expansion_words = 12e6;
inline constexpr double expansion_words_per_byte = 100;

inline constexpr std::size_t faulty_statements = 100;  // in a file, after which the rest is not read
inline constexpr std::size_t warnings = 20;            // for a file

inline constexpr std::size_t written_atoms = 10'000'000;

}  // namespace thom::limits
