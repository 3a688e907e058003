// Modulo each prime, the change of order by linear recurrences (Faugère and Mou, "Sparse FGLM algorithms", 2017). For a
// linear functional L and the form t, the sequence L(t^k) is a weighted sum of the powers of t at the solutions. Its
// shortest recurrence is the minimal polynomial, and the sequences L(x * t^k) give the coordinates.
#include "algebra/groebner/guess.hpp"

#include <random>

#include "algebra/flint.hpp"
#include "algebra/modular/chinese_remainder.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"

#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace thom::groebner {
namespace {

using Residues = std::vector<Residue>;

// The rising coefficients of monic polynomials. The product of `previous` with the numerator of the sequence's
// generating function is a constant modulo `minimal`, as for any neighbouring convergents of a continued fraction.
struct Recurrence {
  Residues minimal, previous;
};

// Berlekamp and Massey's algorithm.
Recurrence shortest_recurrence(const Residues& sequence, const PrimeField& field) {
  const Kernels& kernel = kernels();
  const Residues reversed(sequence.rbegin(), sequence.rend());
  Residues current{1}, previous{1}, saved;
  Residue inverse_of_last_error = 1;
  for (std::size_t n = 0, shift = 1; n < sequence.size(); ++n, ++shift) {
    const Residue error = kernel.dot(current.data(), &reversed[sequence.size() - 1 - n], current.size(), field);
    if (error == 0) continue;
    const bool grows = 2 * (current.size() - 1) <= n;
    if (grows) {
      saved = current;
      current.resize(n + 3 - current.size());
    }
    kernel.add_multiple(&current[shift], previous.data(), previous.size(),
                        -field.multiply(error, inverse_of_last_error), field);
    if (!grows) continue;
    previous.swap(saved);
    inverse_of_last_error = field.invert(error);
    shift = 0;
  }
  return {{current.rbegin(), current.rend()}, {previous.rbegin(), previous.rend()}};
}

// The derivative of `monic` times `factor`, modulo `monic`.
Residues times_derivative(const Residues& factor, const Residues& monic, const PrimeField& field) {
  const Kernels& kernel = kernels();
  const std::size_t degree = monic.size() - 1;
  Residues product(degree + factor.size());
  for (std::size_t i = 1; i <= degree; ++i) {
    kernel.add_multiple(&product[i - 1], factor.data(), factor.size(),
                        field.multiply(monic[i], static_cast<Residue>(i)), field);
  }
  for (std::size_t top = product.size(); top-- > degree;) {
    kernel.add_multiple(&product[top - degree], monic.data(), degree, -product[top], field);
  }
  product.resize(degree);
  return product;
}

bool is_squarefree_image(const Residues& p, const PrimeField& field) {
  charge(500 + std::ssize(p) * (100 + 4 * std::ssize(p)));
  nmod_poly_t image;
  nmod_poly_init2(image, field.prime(), std::ssize(p));
  for (slong i = 0; i < std::ssize(p); ++i) nmod_poly_set_coeff_ui(image, i, p[i] + (p[i] < 0 ? field.prime() : 0));
  const bool result = nmod_poly_is_squarefree(image) != 0;
  nmod_poly_clear(image);
  return result;
}

// The images for one form, a batch of primes at a time.
class ImageFinder {
 public:
  struct Images {
    std::vector<PrimeField> fields;
    std::vector<Residues> values;  // the minimal polynomial without its leading 1, and the numerators, all falling
    std::optional<Obstacle> obstacle;
  };

  ImageFinder(const Algebra& algebra, std::span<const long> form, std::size_t coordinates)
      : algebra_(algebra),
        quotient_(algebra.quotient),
        form_(form),
        coordinates_(coordinates),
        degree_(algebra.distinct_solutions.value_or(quotient_.dimension)) {
    std::vector<bool> is_used(quotient_.dimension + quotient_.tails.size());
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (i < coordinates) is_used[quotient_.unknowns[i]] = true;
      if (form[i] == 0) continue;
      for (const Quotient::Place place : quotient_.products[i]) is_used[place] = true;
      step_work_ += 2 * static_cast<Work>(quotient_.dimension);
    }
    for (std::uint32_t output = 0; output < quotient_.tails.size(); ++output) {
      if (!is_used[quotient_.dimension + output]) continue;
      const std::vector<Quotient::Place>& tail = quotient_.tails[output];
      const std::size_t length = padded(tail.empty() ? 0 : tail.front() + 1);
      rows_.push_back({output, entry_count_, length});
      entry_count_ += length;
      step_work_ += 12 + static_cast<Work>(length) / 8;
    }
  }

  std::size_t degree() const { return degree_; }
  Work work_per_batch() const {
    return quotient_.trace.work + static_cast<Work>(2 * lane_count * degree_) * step_work_;
  }

  // In the first batch, the first prime decides whether the form is of use.
  Images for_batch(const PrimeSupply::Batch& fields, bool is_first) const {
    const ModularReplay replayed = replay(quotient_.trace, algebra_.inputs, fields);
    Images images;
    for (const std::size_t lane : replayed.lanes) {
      const PrimeField& field = fields[lane];
      const std::vector<Residues> sequences = sequences_for(replayed, lane, field);
      charge(1000 + static_cast<Work>(degree_ * (400 + 2 * degree_)));
      const Recurrence recurrence = shortest_recurrence(sequences.back(), field);
      const bool decides = std::exchange(is_first, false), separates = recurrence.minimal.size() == degree_ + 1;
      if (decides && !algebra_.distinct_solutions && !is_squarefree_image(recurrence.minimal, field)) {
        return {.obstacle = Obstacle::multiple_solution};
      }
      if (decides && !separates) return {.obstacle = Obstacle::form_does_not_separate};
      if (!separates) continue;
      images.fields.push_back(field);
      images.values.push_back(image_of(sequences, recurrence, field));
    }
    if (images.fields.empty()) images.obstacle = Obstacle::unlucky_trace;
    return images;
  }

 private:
  struct DenseRow {
    std::uint32_t output;
    std::size_t first, length;
  };

  static std::size_t padded(std::size_t length) { return (length + lane_count - 1) / lane_count * lane_count; }

  // L(x * t^k) for each coordinate x, and last L(t^k).
  std::vector<Residues> sequences_for(const ModularReplay& replayed, std::size_t lane, const PrimeField& field) const {
    const Kernels& kernel = kernels();
    const std::size_t dimension = quotient_.dimension;
    charge(500 + 3 * static_cast<Work>(entry_count_));
    std::vector<ResidueLanes> aligned((entry_count_ + padded(dimension + quotient_.tails.size())) / lane_count);
    Residue* const entries = reinterpret_cast<Residue*>(aligned.data());
    for (const DenseRow& row : rows_) {
      const std::vector<Quotient::Place>& tail = quotient_.tails[row.output];
      const std::vector<ResidueLanes>& coefficients = replayed.outputs[row.output];
      for (std::size_t i = 0; i < tail.size(); ++i) entries[row.first + tail[i]] = -coefficients[i + 1][lane];
    }
    Residue* const functional = entries + entry_count_;  // by place
    std::minstd_rand random(field.prime());
    for (std::size_t i = 0; i < dimension; ++i) {
      functional[i] = algebra_.distinct_solutions ? replayed.outputs.back()[i + 1][lane]
                                                  : field.reduce(static_cast<std::int64_t>(random()));
    }
    std::vector<Residues> sequences(coordinates_ + 1, Residues(2 * degree_));
    Residues next(dimension), part(dimension);
    for (std::size_t k = 0; k < 2 * degree_; ++k) {
      charge(step_work_);
      for (const DenseRow& row : rows_) {
        functional[dimension + row.output] = kernel.dot(entries + row.first, functional, row.length, field);
      }
      for (std::size_t i = 0; i < coordinates_; ++i) sequences[i][k] = functional[quotient_.unknowns[i]];
      sequences.back()[k] = functional[0];
      std::ranges::fill(next, 0);
      for (std::size_t i = 0; i < form_.size(); ++i) {
        if (form_[i] == 0) continue;
        std::ranges::transform(quotient_.products[i], part.begin(), [&](auto place) { return functional[place]; });
        kernel.add_multiple(next.data(), part.data(), dimension, field.reduce(form_[i]), field);
      }
      std::ranges::copy(next, functional);
    }
    return sequences;
  }

  // With the right w, the functional L(w * f) gives every solution the weight 1. Then the generating functions have
  // the derivative of the minimal polynomial where they had an arbitrary numerator, and so the coefficients are short.
  Residues image_of(const std::vector<Residues>& sequences, const Recurrence& recurrence,
                    const PrimeField& field) const {
    const Kernels& kernel = kernels();
    const Residues& minimal = recurrence.minimal;
    const Residues w = times_derivative(recurrence.previous, minimal, field);
    const Residue total = kernel.dot(w.data(), sequences.back().data(), degree_, field);
    const Residue scale = field.multiply(static_cast<Residue>(degree_), field.invert(total));
    Residues image(minimal.rbegin() + 1, minimal.rend()), weighted(degree_);
    const auto add_numerator = [&](const Residues& sequence) {
      for (std::size_t i = degree_; i > 0; --i) {
        image.push_back(kernel.dot(&minimal[i], sequence.data(), degree_ + 1 - i, field));
      }
    };
    for (const Residues& sequence : std::span(sequences).first(coordinates_)) {
      charge(static_cast<Work>(degree_ * (40 + degree_ / 4)));
      for (std::size_t k = 0; k < degree_; ++k) {
        weighted[k] = field.multiply(scale, kernel.dot(w.data(), &sequence[k], degree_, field));
      }
      add_numerator(weighted);
    }
    if (algebra_.distinct_solutions) add_numerator(sequences.back());
    return image;
  }

  const Algebra& algebra_;
  const Quotient& quotient_;
  std::span<const long> form_;
  std::size_t coordinates_, degree_, entry_count_ = 0;
  std::vector<DenseRow> rows_;
  Work step_work_ = 40;
};

// The common denominator comes first, where it serves as the leading coefficient.
Candidate candidate_from(std::vector<Integer> integers, std::size_t degree, std::size_t coordinates) {
  auto next = std::make_move_iterator(integers.begin());
  const auto take = [&](std::size_t length) {
    Univariate p(next, next + static_cast<long>(length));
    next += static_cast<long>(length);
    std::ranges::reverse(p);
    while (!p.empty() && p.back().is_zero()) p.pop_back();
    return p;
  };
  Candidate candidate;
  UnivariateRepresentation& result = candidate.representation;
  result.minimal = take(degree + 1);
  for (long i = 1; i <= degree; ++i) result.denominator.push_back(result.minimal[i] * i);
  remove_content(result.minimal);
  for (std::size_t i = 0; i < coordinates; ++i) result.numerators.push_back(take(degree));
  if (next.base() != integers.end()) candidate.multiplicity = take(degree);
  return candidate;
}

}  // namespace

std::variant<Candidate, Obstacle> guess_representation(const Algebra& algebra, std::span<const long> form,
                                                       std::size_t coordinates, PrimeSupply& primes) {
  const ImageFinder finder(algebra, form, coordinates);
  const int jobs = jobs_for_batches(finder.work_per_batch());
  std::vector<PrimeField> fields;
  std::vector<Residues> values;
  for (;;) {
    const auto growth = static_cast<std::size_t>(tuned<"systems.prime_growth">() * static_cast<double>(fields.size()));
    const std::vector batches =
        primes.next_batches(fields.empty() ? 1 : std::max<std::size_t>(jobs, growth / lane_count));
    std::vector<ImageFinder::Images> found(batches.size());
    parallel_for(batches.size(), jobs,
                 [&](std::size_t i, int) { found[i] = finder.for_batch(batches[i], fields.empty()); });
    for (ImageFinder::Images& images : found) {
      if (images.obstacle) return *images.obstacle;
      fields.insert(fields.end(), images.fields.begin(), images.fields.end());
      std::ranges::move(images.values, std::back_inserter(values));
    }
    if (auto integers = ChineseRemainder(fields, values[0].size()).guess_fractions(values)) {
      THOM_TRACE(systems, "a candidate of degree {} from {} primes", finder.degree(), fields.size());
      tally("primes", std::ssize(fields));
      return candidate_from(std::move(*integers), finder.degree(), coordinates);
    }
  }
}

}  // namespace thom::groebner
