#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "runtime/effort.hpp"

namespace thom {

// A set of rows of a truth table.
class RowSet {
 public:
  explicit RowSet(std::size_t rows = 0) : words_((rows + 63) / 64) {}

  void insert(std::size_t row) { words_[row / 64] |= std::uint64_t{1} << (row % 64); }
  bool contains(std::size_t row) const { return ((words_[row / 64] >> (row % 64)) & 1U) != 0; }
  bool empty() const { return first() == no_row; }

  static constexpr std::size_t no_row = ~std::size_t{0};
  std::size_t first() const {
    const auto word = std::ranges::find_if(words_, [](std::uint64_t bits) { return bits != 0; });
    return word == words_.end() ? no_row
                                : 64 * static_cast<std::size_t>(word - words_.begin()) + std::countr_zero(*word);
  }

  std::size_t common(const RowSet& other) const {
    charge(25 + 4 * static_cast<Work>(words_.size()));
    std::size_t count = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) count += bit_count(words_[i] & other.words_[i]);
    return count;
  }
  bool is_within(const RowSet& other) const {
    return std::ranges::equal(words_, other.words_, [](std::uint64_t a, std::uint64_t b) { return (a & ~b) == 0; });
  }

  RowSet& operator&=(const RowSet& other) {
    return combine(other, [](auto a, auto b) { return a & b; });
  }
  RowSet& operator|=(const RowSet& other) {
    return combine(other, [](auto a, auto b) { return a | b; });
  }
  RowSet& operator-=(const RowSet& other) {
    return combine(other, [](auto a, auto b) { return a & ~b; });
  }
  friend RowSet operator-(RowSet a, const RowSet& b) { return a -= b; }

 private:
  // std::popcount is a library call unless the compiler may assume the instruction.
  static std::size_t bit_count(std::uint64_t word) {
    word -= (word >> 1U) & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + ((word >> 2U) & 0x3333333333333333U);
    return (((word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >> 56U;
  }

  template <class Operation>
  RowSet& combine(const RowSet& other, Operation operation) {
    charge(90 + 2 * static_cast<Work>(words_.size()));
    std::ranges::transform(words_, other.words_, words_.begin(), operation);
    return *this;
  }

  std::vector<std::uint64_t> words_;
};

}  // namespace thom
