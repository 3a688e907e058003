#include "algebra/modular/degree_patterns.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "algebra/flint.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

using Word = std::uint32_t;
using DegreeSet = std::uint64_t;
constexpr int highest_degree = 62;

struct Image {
  std::array<Word, highest_degree + 2> c{};
  int degree = -1;

  void trim() {
    while (degree >= 0 && c[degree] == 0) --degree;
  }
};

// The prime is a constant, so that reduction needs no division, and so small that sums of products fit a word.
template <Word prime>
struct SmallField {
  static constexpr auto inverses = [] {
    std::array<Word, prime> table{0, 1};
    for (Word a = 2; a < prime; ++a) table[a] = (prime - prime / a) * table[prime % a] % prime;
    return table;
  }();

  // Leaves the remainder in a, and returns the quotient.
  static Image divide(Image& a, const Image& b) {
    Image quotient{{}, a.degree - b.degree};
    for (int shift = quotient.degree; shift >= 0; --shift) {
      const Word factor = quotient.c[shift] = a.c[shift + b.degree] % prime * inverses[b.c[b.degree]] % prime;
      for (int i = 0; i <= b.degree; ++i) a.c[shift + i] += (prime - factor) * b.c[i];
    }
    for (int i = 0; i <= a.degree; ++i) a.c[i] %= prime;
    a.trim();
    return quotient;
  }

  static Image gcd(Image a, Image b) {
    for (; b.degree >= 0; std::swap(a, b)) divide(a, b);
    return a;
  }

  // Row i is x^(i * prime) modulo f.
  static std::vector<Image> frobenius_rows(const Image& f) {
    const int n = f.degree;
    std::vector<Image> rows(n, {{1}, n - 1});
    std::array<Word, highest_degree + prime> work{};
    for (int row = 1; row < n; ++row) {
      std::fill_n(work.begin(), prime, 0);
      std::copy_n(rows[row - 1].c.begin(), n, work.begin() + prime);
      for (int shift = prime - 1; shift >= 0; --shift) {
        const Word factor = prime - work[shift + n] % prime * inverses[f.c[n]] % prime;
        for (int i = 0; i < n; ++i) work[shift + i] += factor * f.c[i];
      }
      for (int i = 0; i < n; ++i) rows[row].c[i] = work[i] % prime;
    }
    return rows;
  }

  // By distinct-degree factorisation. Nothing if the image loses its degree or is not square-free.
  static std::optional<DegreeSet> possible_degrees(const Univariate& p) {
    const int n = static_cast<int>(p.size()) - 1;
    charge(1000 + n * 100 + n * n * (prime + 3 * n));
    Image f{{}, n}, derivative{{}, n - 1};
    for (int i = 0; i <= n; ++i) f.c[i] = fmpz_fdiv_ui(p[i].raw(), prime);
    for (int i = 0; i < n; ++i) derivative.c[i] = (i + 1) * f.c[i + 1] % prime;
    derivative.trim();
    if (f.c[n] == 0 || gcd(f, derivative).degree > 0) return std::nullopt;

    const std::vector<Image> rows = frobenius_rows(f);
    DegreeSet sums = 1;
    Image power{{0, 1}, n - 1};
    for (int degree = 1; 2 * degree <= f.degree; ++degree) {
      Image next{{}, n - 1};
      for (int row = 0; row < n; ++row) {
        for (int i = 0; i < n; ++i) next.c[i] += power.c[row] * rows[row].c[i];
      }
      for (int i = 0; i < n; ++i) power.c[i] = next.c[i] %= prime;
      next.c[1] = (next.c[1] + prime - 1) % prime;
      next.trim();
      const Image common = gcd(next, f);
      for (int count = common.degree / degree; count > 0; --count) sums |= sums << degree;
      if (common.degree > 0) f = divide(f, common);
    }
    return sums | sums << f.degree;
  }
};

constexpr std::array tests{SmallField<13>::possible_degrees, SmallField<17>::possible_degrees,
                           SmallField<19>::possible_degrees, SmallField<23>::possible_degrees,
                           SmallField<29>::possible_degrees, SmallField<31>::possible_degrees,
                           SmallField<37>::possible_degrees, SmallField<41>::possible_degrees};

}  // namespace

bool has_irreducible_degree_patterns(const Univariate& p) {
  if (p.size() < 3 || p.size() > highest_degree + 1) return p.size() == 2;
  DegreeSet proper = (DegreeSet{1} << (p.size() - 1)) - 2;
  int idle = 0;
  for (const auto test : tests) {
    const DegreeSet left = proper & test(p).value_or(proper);
    idle = left == proper ? idle + 1 : 0;
    proper = left;
    if (proper == 0 || idle == 4) break;
  }
  return proper == 0;
}

}  // namespace thom
