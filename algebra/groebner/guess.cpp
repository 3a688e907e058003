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
      if (is_used[quotient_.dimension + output]) outputs_.push_back(output);
    }
    const auto length_of = [&](std::uint32_t output) -> std::size_t {
      return quotient_.tails[output].empty() ? 0 : quotient_.tails[output].front() + 1;
    };
    std::ranges::stable_sort(outputs_, std::greater(), length_of);
    for (std::size_t i = 0; i < outputs_.size(); i += lane_count) {
      band_starts_.push_back(band_starts_.back() + length_of(outputs_[i]));
    }
    step_work_ += static_cast<Work>(2 * band_starts_.back() + 4 * outputs_.size());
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
  // It takes a functional's values on the staircase to those on the other places.
  std::vector<ResidueLanes> matrix_of(const ModularReplay& replayed, std::size_t lane) const {
    charge(500 + 4 * static_cast<Work>(band_starts_.back() * lane_count));
    std::vector<ResidueLanes> matrix(band_starts_.back());
    for (std::size_t row = 0; row < outputs_.size(); ++row) {
      const std::vector<Quotient::Place>& tail = quotient_.tails[outputs_[row]];
      for (std::size_t i = 0; i < tail.size(); ++i) {
        matrix[band_starts_[row / lane_count] + tail[i]][row % lane_count] =
            -replayed.outputs[outputs_[row]][i + 1][lane];
      }
    }
    return matrix;
  }

  // L(x * t^k) for each coordinate x, and last L(t^k).
  std::vector<Residues> sequences_for(const ModularReplay& replayed, std::size_t lane, const PrimeField& field) const {
    const Kernels& kernel = kernels();
    const std::size_t dimension = quotient_.dimension;
    const LaneFields fields(field);
    const std::vector<ResidueLanes> matrix = matrix_of(replayed, lane);
    Residues functional(dimension + quotient_.tails.size());  // by place
    std::minstd_rand random(field.prime());
    for (std::size_t i = 0; i < dimension; ++i) {
      functional[i] = algebra_.distinct_solutions ? replayed.outputs.back()[i + 1][lane]
                                                  : field.reduce(static_cast<std::int64_t>(random()));
    }
    std::vector<Residues> sequences(coordinates_ + 1, Residues(2 * degree_));
    Residues next(dimension), part(dimension);
    for (std::size_t k = 0; k < 2 * degree_; ++k) {
      charge(step_work_);
      for (std::size_t band = 0; band + 1 < band_starts_.size(); ++band) {
        ResidueLanes values;
        kernel.multiply(std::span(matrix).subspan(band_starts_[band], band_starts_[band + 1] - band_starts_[band]),
                        functional.data(), values, fields);
        for (std::size_t row = band * lane_count; row < std::min(outputs_.size(), (band + 1) * lane_count); ++row) {
          functional[dimension + outputs_[row]] = values[row % lane_count];
        }
      }
      for (std::size_t i = 0; i < coordinates_; ++i) sequences[i][k] = functional[quotient_.unknowns[i]];
      sequences.back()[k] = functional[0];
      std::ranges::fill(next, 0);
      for (std::size_t i = 0; i < form_.size(); ++i) {
        if (form_[i] == 0) continue;
        std::ranges::transform(quotient_.products[i], part.begin(), [&](auto place) { return functional[place]; });
        kernel.add_multiple(next.data(), part.data(), dimension, field.reduce(form_[i]), field);
      }
      std::ranges::copy(next, functional.begin());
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
  std::size_t coordinates_, degree_;
  // The rows of the matrix, the longest first. Each band of rows, one for each lane, is stored column by column.
  std::vector<std::uint32_t> outputs_;
  std::vector<std::size_t> band_starts_{0};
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
