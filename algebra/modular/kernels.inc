// The body of the kernels, which kernels.cpp includes once for each instruction set. kernels.hpp says what they do.
// Arithmetic on doubles is exact here: every value is an integer below 2^53, with or without fused operations.

#define THOM_INLINE [[gnu::always_inline]] inline
#define THOM_FOR_PARTS(k) _Pragma("GCC unroll 8") for (std::size_t k = 0; (k) < parts; ++(k))

using Halves [[gnu::vector_size(4 * width)]] = Residue;
constexpr std::size_t parts = lane_count / width;

template <class Vector, class Number>
THOM_INLINE Vector get(const Number* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector, class Number>
THOM_INLINE void put(Number* to, Vector vector) {
  std::memcpy(to, &vector, sizeof vector);
}

// The residues of all lanes, in registers.
struct Batch {
  Doubles part[parts];
};

THOM_INLINE Batch all_equal(double value) {
  Batch batch;
  THOM_FOR_PARTS(k) batch.part[k] = value - Doubles{};
  return batch;
}

THOM_INLINE Batch load(const double* from) {
  Batch batch;
  THOM_FOR_PARTS(k) batch.part[k] = get<Doubles>(from + k * width);
  return batch;
}

THOM_INLINE Batch load(const DoubleLanes& from) { return load(from.data()); }

THOM_INLINE Batch load(const ResidueLanes& from) {
  Batch batch;
  THOM_FOR_PARTS(k) batch.part[k] = to_doubles(&from[k * width]);
  return batch;
}

THOM_INLINE void store(double* to, const Batch& batch) { THOM_FOR_PARTS(k) put(to + k * width, batch.part[k]); }
THOM_INLINE void store(DoubleLanes& to, const Batch& batch) { store(to.data(), batch); }
THOM_INLINE void store(ResidueLanes& to, const Batch& batch) {
  THOM_FOR_PARTS(k) put(&to[k * width], __builtin_convertvector(batch.part[k], Halves));
}

THOM_INLINE Batch operator+(const Batch& a, const Batch& b) {
  Batch sum;
  THOM_FOR_PARTS(k) sum.part[k] = a.part[k] + b.part[k];
  return sum;
}

THOM_INLINE Batch operator-(const Batch& a, const Batch& b) {
  Batch difference;
  THOM_FOR_PARTS(k) difference.part[k] = a.part[k] - b.part[k];
  return difference;
}

THOM_INLINE Batch operator*(const Batch& a, const Batch& b) {
  Batch product;
  THOM_FOR_PARTS(k) product.part[k] = a.part[k] * b.part[k];
  return product;
}

THOM_INLINE Doubles reduced(Doubles value, Doubles prime, Doubles reciprocal) {
  return value - ((value * reciprocal + PrimeField::rounder) - PrimeField::rounder) * prime;
}

// Reduces a batch.
struct Modulo {
  THOM_INLINE explicit Modulo(const LaneFields& fields)
      : prime(load(fields.prime)), reciprocal(load(fields.reciprocal)) {}
  THOM_INLINE explicit Modulo(const PrimeField& field)
      : prime(all_equal(static_cast<double>(field.prime()))), reciprocal(all_equal(field.reciprocal())) {}
  THOM_INLINE Batch operator()(const Batch& value) const {
    Batch result;
    THOM_FOR_PARTS(k) result.part[k] = reduced(value.part[k], prime.part[k], reciprocal.part[k]);
    return result;
  }

  Batch prime, reciprocal;
};

// factor * base^exponent
THOM_INLINE Batch times_power(Batch factor, Batch base, long exponent, const Modulo& modulo) {
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0) factor = modulo(factor * base);
    if (exponent > 1) base = modulo(base * base);
  }
  return factor;
}

// By Fermat's theorem, so zero stays zero.
THOM_INLINE Batch inverse(Batch base, const Modulo& modulo) {
  Batch result = all_equal(1);
  for (std::int64_t bit = 1; bit < 1 << 26; bit *= 2, base = modulo(base * base)) {
    const Batch product = modulo(result * base);
    THOM_FOR_PARTS(k) {
      const auto exponent = Words(modulo.prime.part[k] + (PrimeField::rounder - 2));
      result.part[k] = (exponent & bit) != 0 ? product.part[k] : result.part[k];
    }
  }
  return result;
}

inline bool is_zero(const DoubleLanes& lanes) {
  for (const double lane : lanes) {
    if (lane != 0) return false;
  }
  return true;
}

// Horner's scheme, with each digit in three pieces.
void reduce_digits(std::span<const unsigned long> digits, ResidueLanes& images, const LaneFields& fields) {
  const Modulo modulo(fields);
  const Batch high_unit = modulo(all_equal(0x1p44)), radix = modulo(high_unit * all_equal(0x1p20));
  Batch sum = all_equal(0);
  for (std::size_t i = digits.size(); i-- > 0;) {
    const auto high = static_cast<long>(digits[i] >> 44U), low = static_cast<long>(digits[i] & ((1UL << 44U) - 1));
    sum =
        modulo(sum * radix + (high_unit * all_equal(static_cast<double>(high)) + all_equal(static_cast<double>(low))));
  }
  store(images, sum);
}

THOM_INLINE Words in_low_halves(std::int32_t value) {
  using AllHalves [[gnu::vector_size(8 * width)]] = std::int32_t;
  return Words(value + AllHalves{});
}

void combine(std::span<const PrimeField> fields, const Residue* inverses, ResidueLanes* images,
             const std::int32_t* table, std::span<Lanes<std::uint32_t>> digits) {
  constexpr std::size_t products_per_carry = 64;
  const std::size_t count = fields.size();
  Batch turns = all_equal(0);
  for (std::size_t i = 0; i < count; ++i) {
    const Modulo modulo(fields[i]);
    const Batch weight = modulo(load(images[i]) * all_equal(inverses[i]));
    store(images[i], weight);
    turns = turns - weight * modulo.reciprocal;
  }
  store(images[count], (turns + all_equal(PrimeField::rounder)) - all_equal(PrimeField::rounder));
  Words carry[parts] = {};
  for (Lanes<std::uint32_t>& digit : digits) {
    Words sum[parts];
    THOM_FOR_PARTS(k) sum[k] = carry[k], carry[k] = Words{};
    for (std::size_t i = 0; i <= count;) {
      for (const std::size_t stop = std::min(count + 1, i + products_per_carry); i < stop; ++i) {
        const Words entry = in_low_halves(*table++);
        THOM_FOR_PARTS(k) sum[k] += times(widen(&images[i][k * width]), entry);
      }
      THOM_FOR_PARTS(k) carry[k] += sum[k] >> 32, sum[k] &= 0xffffffff;
    }
    THOM_FOR_PARTS(k) put(&digit[k * width], __builtin_convertvector(sum[k], Halves));
  }
}

void raise(const DoubleLanes& base, std::span<const long> exponents, DoubleLanes* powers, const LaneFields& fields) {
  const Modulo modulo(fields);
  Batch power = all_equal(1);
  long reached = 0;
  for (const long exponent : exponents) {
    power = times_power(power, load(base), exponent - reached, modulo);
    store(*powers++, power);
    reached = exponent;
  }
}

void evaluate(const TermTable& terms, const double* coefficients, const DoubleLanes* powers, double* values,
              std::size_t value_stride, const LaneFields& fields) {
  const Modulo modulo(fields);
  const std::uint32_t* const place = terms.powers.data();
  std::size_t term = 0;
  for (const std::size_t end : terms.ends) {
    Batch sum = all_equal(0);
    while (term < end) {
      for (const std::size_t stop = std::min(end, term + PrimeField::products_per_double); term < stop; ++term) {
        sum = sum + all_equal(coefficients[term * lane_count]) * load(powers[place[term]]);
      }
      sum = modulo(sum);
    }
    store(values, sum);
    values += value_stride;
  }
}

// Replaces a by lc(b)^(m - n + 1) * a modulo b, for degrees m >= n >= 1, and multiplies `scale` by that power.
THOM_INLINE void pseudo_reduce(DoubleLanes* a, long m, const DoubleLanes* b, long n, Batch& scale,
                               const Modulo& modulo) {
  const Batch lead = load(b[n]);
  if ((m - n) % 2 == 0) {
    const Batch top = load(a[m]);
    for (long i = 0; i < m - n; ++i) store(a[i], modulo(lead * load(a[i])));
    for (long i = 0; i < n; ++i) store(a[m - n + i], modulo(lead * load(a[m - n + i]) - top * load(b[i])));
    scale = modulo(scale * lead);
    --m;
  }
  // Two terms of the quotient at a time.
  for (const Batch square = modulo(lead * lead); m > n; m -= 2) {
    const Batch high = modulo(lead * load(a[m])), low = modulo(load(a[m]) * load(b[n - 1]) - lead * load(a[m - 1]));
    DoubleLanes* const rest = a + (m - n - 1);
    for (DoubleLanes* c = a; c < rest; ++c) store(*c, modulo(square * load(*c)));
    store(rest[0], modulo(square * load(rest[0]) + low * load(b[0])));
    for (long i = 1; i < n; ++i) {
      store(rest[i], modulo(square * load(rest[i]) + low * load(b[i]) - high * load(b[i - 1])));
    }
    scale = modulo(scale * square);
  }
}

// Euclid's algorithm without inversions. All lanes follow the highest degree that any has. The formulas hold for a
// dividend whose leading coefficient is zero; that of a divisor makes the denominator zero.
void subresultant(const SubresultantShape& shape, const double* inputs, std::size_t input_stride, DoubleLanes* scratch,
                  ResidueLanes* result, const LaneFields& fields) {
  const Modulo modulo(fields);
  long m = shape.p_degree, n = shape.q_degree;
  const long j = shape.j;
  DoubleLanes *a = scratch, *b = scratch + m + 1;
  for (long i = 0; i <= (shape.is_q_derivative ? m : m + n + 1); ++i, inputs += input_stride) {
    store(scratch[i], load(inputs));
  }
  for (long i = 1; i <= m && shape.is_q_derivative; ++i) {
    store(b[i - 1], modulo(all_equal(static_cast<double>(i)) * load(a[i])));
  }
  long exchanges = 0;  // of pairs of rows of the determinant
  if (m < n) {
    exchanges += (m - j) * (n - j);
    std::swap(a, b);
    std::swap(m, n);
  }
  // Each scale belongs in the denominator n - j times: once for each degree that the divisor has yet to lose.
  Batch numerator = all_equal(1), denominator = load(inputs), scales = all_equal(1);
  while (n > j) {
    pseudo_reduce(a, m, b, n, scales, modulo);
    long rest = n - 1;
    while (rest > j && is_zero(a[rest])) --rest;
    numerator = times_power(numerator, load(b[n]), m - rest, modulo);
    denominator = times_power(denominator, scales, n - rest, modulo);
    exchanges += (m - j) * (n - j);
    std::swap(a, b);
    m = n;
    n = rest;
  }
  numerator = times_power(numerator, load(b[j]), m - j - 1, modulo) * all_equal(exchanges % 2 == 0 ? 1 : -1);
  for (long i = 0; i <= j; ++i) store(result[i], modulo(numerator * load(b[i])));
  store(result[j + 1], denominator);
}

// Montgomery's trick: one inversion serves all.
void divide(std::span<ResidueLanes> values, std::span<const ResidueLanes> denominators, const PrimeField& field) {
  const Modulo modulo(field);
  const std::size_t size = denominators.size();
  Batch product = all_equal(1);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i; j < values.size(); j += size) store(values[j], modulo(load(values[j]) * product));
    product = modulo(product * load(denominators[i]));
  }
  product = inverse(product, modulo);
  for (std::size_t i = size; i-- > 0;) {
    for (std::size_t j = i; j < values.size(); j += size) store(values[j], modulo(load(values[j]) * product));
    product = modulo(product * load(denominators[i]));
  }
}

void invert_factorials(std::span<DoubleLanes> inverses, const LaneFields& fields) {
  const Modulo modulo(fields);
  Batch product = all_equal(1);
  for (std::size_t i = 2; i < inverses.size(); ++i) product = modulo(product * all_equal(static_cast<double>(i)));
  product = inverse(product, modulo);
  for (std::size_t i = inverses.size(); i-- > 0;) {
    store(inverses[i], product);
    product = modulo(product * all_equal(static_cast<double>(i)));
  }
}

// Forward differences. A round at most doubles the values, so few rounds need a reduction.
void to_newton_form(std::span<ResidueLanes> line, const DoubleLanes* inverse_factorials, DoubleLanes* scratch,
                    const LaneFields& fields) {
  constexpr std::size_t rounds_per_reduction = 26;
  const Modulo modulo(fields);
  const std::size_t length = line.size();
  for (std::size_t i = 0; i < length; ++i) store(scratch[i], load(line[i]));
  for (std::size_t order = 1; order < length; ++order) {
    Batch before = load(scratch[order - 1]);
    for (std::size_t i = order; i < length; ++i) {
      const Batch own = load(scratch[i]);
      store(scratch[i], own - before);
      before = own;
    }
    store(line[order], modulo(modulo(load(scratch[order])) * load(inverse_factorials[order])));
    if (order % rounds_per_reduction != 0) continue;
    for (std::size_t i = order; i < length; ++i) store(scratch[i], modulo(load(scratch[i])));
  }
}

// Horner's scheme on polynomials.
void from_newton_form(std::span<ResidueLanes> line, const DoubleLanes& origin, DoubleLanes* scratch,
                      const LaneFields& fields) {
  const Modulo modulo(fields);
  std::size_t length = line.size();
  for (std::size_t i = 0; i < length; ++i) store(scratch[i], load(line[i]));
  while (length > 1 && is_zero(scratch[length - 1])) --length;
  for (std::size_t order = length - 1; order-- > 0;) {
    const Batch node = load(origin) + all_equal(static_cast<double>(order));
    for (std::size_t i = order; i + 1 < length; ++i) {
      store(scratch[i], modulo(load(scratch[i]) - node * load(scratch[i + 1])));
    }
  }
  for (std::size_t i = 0; i < length; ++i) store(line[i], load(scratch[i]));
}

void subtract_row(SumLanes* sums, std::span<const std::uint32_t> columns, const Residue* row,
                  const ResidueLanes& factor) {
  Words factors[parts];
  THOM_FOR_PARTS(k) factors[k] = widen(&factor[k * width]);
  for (const std::uint32_t column : columns) {
    std::int64_t* const sum = sums[column].data();
    const Words entry = in_low_halves(*row++);
    THOM_FOR_PARTS(k) put(sum + k * width, get<Words>(sum + k * width) - times(factors[k], entry));
  }
}

void subtract_rows(SumLanes* sums, std::span<const std::uint32_t> columns, const ResidueLanes* rows,
                   const ResidueLanes& factor) {
  Words factors[parts];
  THOM_FOR_PARTS(k) factors[k] = widen(&factor[k * width]);
  for (const std::uint32_t column : columns) {
    std::int64_t* const sum = sums[column].data();
    const Residue* const entry = (rows++)->data();
    THOM_FOR_PARTS(k) put(sum + k * width, get<Words>(sum + k * width) - times(factors[k], widen(entry + k * width)));
  }
}

// The remainder fits the low half of a word, and so only the low half of the quotient matters.
bool take(SumLanes& sum, ResidueLanes& residue, const LaneFields& fields) {
  Halves any{};
  THOM_FOR_PARTS(k) {
    const auto value = get<Words>(&sum[k * width]);
    const Doubles quotient =
        __builtin_convertvector(value, Doubles) * get<Doubles>(&fields.reciprocal[k * width]) + PrimeField::rounder;
    const Doubles prime = get<Doubles>(&fields.prime[k * width]) + PrimeField::rounder;
    const Halves rest = __builtin_convertvector((value & 0xffffffff) - times(Words(quotient), Words(prime)), Halves);
    put(&residue[k * width], rest);
    put(&sum[k * width], Words{});
    any |= rest;
  }
  std::uint64_t words[width / 2], joined = 0;
  put(words, any);
  for (const std::uint64_t word : words) joined |= word;
  return joined != 0;
}

void make_monic(std::span<ResidueLanes> row, const LaneFields& fields) {
  const Modulo modulo(fields);
  const Batch factor = inverse(load(row[0]), modulo);
  for (ResidueLanes& entry : row) store(entry, modulo(factor * load(entry)));
}

Residue dot(const Residue* a, const Residue* b, std::size_t size, const PrimeField& field) {
  using Bits [[gnu::vector_size(8 * width)]] = std::uint64_t;
  std::int64_t total = 0;
  std::size_t i = 0;
  while (i < size) {
    const std::size_t stop = std::min(size, i + PrimeField::products_per_word);
    Words even{}, odd{};
    for (; i + 2 * width <= stop; i += 2 * width) {
      const auto first = get<Bits>(a + i), second = get<Bits>(b + i);
      even += times(Words(first), Words(second));
      odd += times(Words(first >> 32), Words(second >> 32));
    }
    even += odd;
    for (std::size_t k = 0; k < width; ++k) total += even[k];
    for (; i < stop; ++i) total += std::int64_t{a[i]} * b[i];
    total = field.reduce(total);
  }
  return static_cast<Residue>(total);
}

// A vector of words holds twice as many entries, so the even and the odd lanes are summed apart.
void multiply(std::span<const ResidueLanes> columns, const Residue* vector, ResidueLanes& sums,
              const LaneFields& fields) {
  using Bits [[gnu::vector_size(8 * width)]] = std::uint64_t;
  constexpr bool is_little_endian = std::endian::native == std::endian::little;
  sums.fill(0);
  for (std::size_t i = 0; i < columns.size();) {
    Words halves[parts] = {};
    const std::size_t stop = std::min(columns.size(), i + PrimeField::products_per_word);
#pragma GCC unroll 4
    for (; i < stop; ++i) {
      const Words entry = in_low_halves(vector[i]);
      THOM_FOR_PARTS(k) halves[k] += times(Words(get<Bits>(&columns[i][k / 2 * 2 * width]) >> k % 2 * 32), entry);
    }
    SumLanes total;
    THOM_FOR_PARTS(k) {
      for (std::size_t j = 0; j < width; ++j) {
        const std::size_t lane = k / 2 * 2 * width + 2 * j + (is_little_endian ? k % 2 : 1 - k % 2);
        total[lane] = sums[lane] + halves[k][j];
      }
    }
    take(total, sums, fields);
  }
}

void add_multiple(Residue* a, const Residue* b, std::size_t size, Residue factor, const PrimeField& field) {
  const Doubles prime = static_cast<double>(field.prime()) - Doubles{}, reciprocal = field.reciprocal() - Doubles{};
  std::size_t i = 0;
  for (; i + width <= size; i += width) {
    const Doubles sum = to_doubles(a + i) + static_cast<double>(factor) * to_doubles(b + i);
    put(a + i, __builtin_convertvector(reduced(sum, prime, reciprocal), Halves));
  }
  for (; i < size; ++i) a[i] = field.reduce(a[i] + std::int64_t{factor} * b[i]);
}

constexpr Kernels table{
    name,           reduce_digits,    combine,      raise,         evaluate, subresultant, divide, invert_factorials,
    to_newton_form, from_newton_form, subtract_row, subtract_rows, take,     make_monic,   dot,    add_multiple,
    multiply};

#undef THOM_INLINE
#undef THOM_FOR_PARTS
