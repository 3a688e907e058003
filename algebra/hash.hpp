#pragma once

#include <cstddef>

namespace thom {

constexpr std::size_t mixed_hash(std::size_t seed, std::size_t value) {
  const std::size_t product = (seed ^ value) * 0x9E3779B97F4A7C15ULL + seed;
  return product ^ (product >> 29U);
}

}  // namespace thom
