// Hashes that are the same on every machine and in every release, unlike std::hash.
#pragma once

#include <cstdint>
#include <string_view>

namespace thom {

using StableHash = std::uint64_t;

// With the finaliser of SplitMix64.
constexpr StableHash stable_mix(StableHash a, StableHash b) {
  StableHash mixed = (a ^ (a >> 29U)) * 0x9e3779b97f4a7c15U + b + 1;
  mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
  return mixed ^ (mixed >> 31U);
}

// FNV-1a.
constexpr StableHash stable_hash(std::string_view text) {
  StableHash hash = 0xcbf29ce484222325U;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  return hash;
}

}  // namespace thom
