// Each namespace below defines a vector width and three primitives, and gets its own copy of kernels.inc:
//   widen, to_doubles   read `width` residues
//   times               the products of the low halves of words, as signed numbers
#include "algebra/modular/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "algebra/flint.hpp"
#include "runtime/tuning.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#define THOM_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define THOM_BEGIN_TARGET(features) \
  THOM_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define THOM_END_TARGET THOM_PRAGMA(clang attribute pop)
#else
#define THOM_BEGIN_TARGET(features) THOM_PRAGMA(GCC push_options) THOM_PRAGMA(GCC target(features))
#define THOM_END_TARGET THOM_PRAGMA(GCC pop_options)
#endif

namespace thom {
namespace {

namespace portable {
constexpr const char* name = "portable";
constexpr std::size_t width = 2;
using Doubles [[gnu::vector_size(8 * width)]] = double;
using Words [[gnu::vector_size(8 * width)]] = std::int64_t;

inline Words widen(const Residue* from) { return Words{from[0], from[1]}; }
inline Doubles to_doubles(const Residue* from) { return Doubles{1.0 * from[0], 1.0 * from[1]}; }
inline Words times(Words a, Words b) {
  const auto low = [](std::int64_t word) -> std::int64_t { return static_cast<std::int32_t>(word); };
  return Words{low(a[0]) * low(b[0]), low(a[1]) * low(b[1])};
}
#include "algebra/modular/kernels.inc"
}  // namespace portable

#ifdef __x86_64__
THOM_BEGIN_TARGET("avx2,fma")
namespace avx2 {
constexpr const char* name = "AVX2";
constexpr std::size_t width = 4;
using Doubles [[gnu::vector_size(8 * width)]] = double;
using Words [[gnu::vector_size(8 * width)]] = std::int64_t;

inline __m128i read(const Residue* from) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from)); }
inline Words widen(const Residue* from) { return Words(_mm256_cvtepi32_epi64(read(from))); }
inline Doubles to_doubles(const Residue* from) { return _mm256_cvtepi32_pd(read(from)); }
inline Words times(Words a, Words b) { return Words(_mm256_mul_epi32(__m256i(a), __m256i(b))); }
#include "algebra/modular/kernels.inc"
}  // namespace avx2
THOM_END_TARGET

THOM_BEGIN_TARGET("avx2,fma,avx512f,avx512dq,avx512vl")
namespace avx512 {
constexpr const char* name = "AVX-512";
constexpr std::size_t width = 8;
using Doubles [[gnu::vector_size(8 * width)]] = double;
using Words [[gnu::vector_size(8 * width)]] = std::int64_t;

// The forms with a mask spare false alarms about uninitialised values in GCC 12.
constexpr __mmask8 all = 0xff;
inline __m256i read(const Residue* from) { return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)); }
inline Words widen(const Residue* from) { return Words(_mm512_maskz_cvtepi32_epi64(all, read(from))); }
inline Doubles to_doubles(const Residue* from) { return _mm512_maskz_cvtepi32_pd(all, read(from)); }
inline Words times(Words a, Words b) { return Words(_mm512_maskz_mul_epi32(all, __m512i(a), __m512i(b))); }
#include "algebra/modular/kernels.inc"
}  // namespace avx512
THOM_END_TARGET
#endif

}  // namespace

std::span<const Kernels* const> available_kernels() {
  static const std::vector<const Kernels*> available = [] {
    std::vector<const Kernels*> sets{&portable::table};
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return sets;
    sets.push_back(&avx2::table);
    if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) sets.push_back(&avx512::table);
#endif
    return sets;
  }();
  return available;
}

const Kernels& kernels() {
  const auto sets = available_kernels();
  return *sets[std::min(sets.size() - 1, static_cast<std::size_t>(tuned<"modular.instruction_set">()))];
}

ResidueLanes images_of(const Integer& value, const LaneFields& fields) {
  const unsigned long small = std::abs(value.is_small() ? value.to_long() : 0);
  std::span digits(&small, 1);
  if (!value.is_small()) digits = {COEFF_TO_PTR(*value.raw())->_mp_d, static_cast<std::size_t>(fmpz_size(value.raw()))};
  ResidueLanes images;
  kernels().reduce_digits(digits, images, fields);
  if (value.sign() != Sign::negative) return images;
  for (Residue& image : images) image = -image;
  return images;
}

}  // namespace thom
