#include "algebra/polynomial_data.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <stdexcept>

#include <flint/mpoly.h>

#include "algebra/hash.hpp"
#include "runtime/effort.hpp"

namespace thom {
namespace {

constexpr unsigned long widest_exponent_bits = 64;
constexpr long highest_degree = 1L << 40;

fmpz_mpoly_ctx_struct new_context(std::size_t variable_count) {
  fmpz_mpoly_ctx_struct context;
  fmpz_mpoly_ctx_init(&context, static_cast<slong>(std::max<std::size_t>(variable_count, 1)), ORD_LEX);
  return context;
}

}  // namespace

const fmpz_mpoly_ctx_struct* context_for(std::size_t variable_count) {
  static const auto common = [] {
    std::array<fmpz_mpoly_ctx_struct, 12> contexts{};
    for (std::size_t count = 0; count < contexts.size(); ++count) contexts[count] = new_context(count);
    return contexts;
  }();
  if (variable_count < common.size()) return &common[variable_count];
  thread_local std::map<std::size_t, fmpz_mpoly_ctx_struct> rare;
  auto found = rare.find(variable_count);
  if (found == rare.end()) found = rare.emplace(variable_count, new_context(variable_count)).first;
  return &found->second;
}

PolynomialData::PolynomialData(std::vector<Variable> rising) : variables(std::move(rising)) {
  fmpz_mpoly_init(&poly, context());
}

PolynomialData::PolynomialData(const Polynomial& p, std::vector<Variable> rising) : PolynomialData(std::move(rising)) {
  copy_terms(p.data());
}

PolynomialData::PolynomialData(PolynomialData&& other) noexcept
    : poly(other.poly),
      variables(std::move(other.variables)),
      degrees(std::move(other.degrees)),
      total_degree(other.total_degree),
      coefficient_bits(other.coefficient_bits),
      hash(other.hash) {
  fmpz_mpoly_init(&other.poly, context_for(0));
}

// Clearing does not read the context, and a rare one may be gone when a thread ends.
PolynomialData::~PolynomialData() { fmpz_mpoly_clear(&poly, context_for(0)); }

// FLINT packs as many exponents into a word as fit, the least significant variable first.
void PolynomialData::read_exponents(long term, long* exponents) const {
  const unsigned long bits = poly.bits, mask = ~0UL >> (64 - bits);
  const ulong* word = poly.exps + term * mpoly_words_per_exp_sp(bits, context()->minfo);
  unsigned long shift = 0;
  for (std::size_t j = 0; j < variables.size(); ++j, shift += bits) {
    if (shift + bits > 64) shift = 0, ++word;
    exponents[j] = static_cast<long>((*word >> shift) & mask);
  }
}

void PolynomialData::reserve(long terms, long largest_exponent) {
  const auto needed = std::max<unsigned long>(8, std::bit_width(static_cast<unsigned long>(largest_exponent)) + 1);
  fmpz_mpoly_fit_length_reset_bits(&poly, terms, mpoly_fix_bits(needed, context()->minfo), context());
}

void PolynomialData::append(Integer value, const long* exponents) {
  if (poly.length == poly.alloc) fmpz_mpoly_fit_length(&poly, poly.length + 1, context());
  const unsigned long bits = poly.bits;
  const slong words = mpoly_words_per_exp_sp(bits, context()->minfo);
  ulong* word = poly.exps + poly.length * words;
  std::fill_n(word, words, 0);
  unsigned long shift = 0;
  for (std::size_t j = 0; j < variables.size(); ++j, shift += bits) {
    if (shift + bits > 64) shift = 0, ++word;
    *word |= static_cast<ulong>(exponents[j]) << shift;
  }
  fmpz_swap(poly.coeffs + poly.length++, value.raw());
}

void PolynomialData::sort() {
  fmpz_mpoly_sort_terms(&poly, context());
  fmpz_mpoly_combine_like_terms(&poly, context());
}

// Adding or dropping a variable that does not occur keeps the order of terms.
void PolynomialData::copy_terms(const PolynomialData& source) {
  const std::size_t count = source.variables.size();
  std::vector<long> scratch(2 * count + variables.size() + 1);
  long *const place = scratch.data(), *const from = place + count, *const to = from + count;
  for (std::size_t j = 0; j < count; ++j) {
    const auto found = std::ranges::lower_bound(variables, source.variables[j]);
    place[j] = (source.degrees[j] > 0 ? found : variables.end()) - variables.begin();
  }
  reserve(source.length(), count == 0 ? 0 : std::ranges::max(source.degrees));
  for (long term = 0; term < source.length(); ++term) {
    source.read_exponents(term, from);
    for (std::size_t j = 0; j < count; ++j) to[place[j]] = from[j];
    append(source.coefficient(term), to);
  }
}

Polynomial PolynomialData::finish() && {
  if (poly.bits > widest_exponent_bits) throw std::overflow_error("a degree is too high");
  const std::size_t count = variables.size();
  charge(600 + length() * static_cast<Work>(45 + 12 * count + (length() > 0 ? coefficient(0).bits() / 4 : 0)));
  degrees.assign(2 * count, 0);
  long* const exponents = degrees.data() + count;
  for (long term = 0; term < length(); ++term) {
    read_exponents(term, exponents);
    long sum = 0;
    std::size_t monomial = 0;
    for (std::size_t j = 0; j < count; ++j) {
      if (exponents[j] == 0) continue;
      sum += exponents[j];
      degrees[j] = std::max(degrees[j], exponents[j]);
      monomial = monomial * 1000003 + static_cast<std::size_t>(exponents[j]) * 8191 + index_of(variables[j]);
    }
    total_degree = std::max(total_degree, sum);
    hash = mixed_hash(mixed_hash(hash, monomial), coefficient(term).hash());
  }
  if (total_degree > highest_degree) throw std::overflow_error("a degree is too high");
  degrees.resize(count);
  coefficient_bits = std::abs(_fmpz_vec_max_bits(poly.coeffs, poly.length));
  if (std::ranges::find(degrees, 0) == degrees.end()) {
    return Polynomial(std::make_shared<const PolynomialData>(std::move(*this)));
  }
  auto trimmed = std::make_shared<PolynomialData>(std::vector<Variable>());
  for (std::size_t j = 0; j < count; ++j) {
    if (degrees[j] == 0) continue;
    trimmed->variables.push_back(variables[j]);
    trimmed->degrees.push_back(degrees[j]);
  }
  trimmed->copy_terms(*this);
  trimmed->total_degree = total_degree;
  trimmed->coefficient_bits = coefficient_bits;
  trimmed->hash = hash;
  return Polynomial(std::move(trimmed));
}

AlignedPair::AlignedPair(const Polynomial& a, const Polynomial& b)
    : result(united(a.variables(), b.variables())), first_(&a.data().poly), second_(&b.data().poly) {
  if (a.variables().size() != result.variables.size()) first_ = &first_copy_.emplace(a, result.variables).poly;
  if (b.variables().size() != result.variables.size()) second_ = &second_copy_.emplace(b, result.variables).poly;
}

double multiplication_work(long a_bits, long b_bits) {
  if (a_bits + b_bits < 120) return 12;
  const double longer = 1 + static_cast<double>(std::max(a_bits, b_bits)) / 64;
  const double shorter = 1 + static_cast<double>(std::min(a_bits, b_bits)) / 64;
  return 60 + 1.3 * longer * (shorter < 32 ? shorter : 5.6 * std::sqrt(shorter));
}

}  // namespace thom
