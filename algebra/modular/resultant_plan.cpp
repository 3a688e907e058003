// Bounds on the degrees and coefficients of a resultant, and the work that follows from them.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "algebra/modular/chinese_remainder.hpp"
#include "algebra/modular/resultant.hpp"
#include "algebra/polynomial_data.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

constexpr long absent = std::numeric_limits<long>::min();  // the degree of zero
constexpr long highest_planned_degree = 1L << 16;          // keeps products of degrees within a word
constexpr double most_residues = 1.2e8;
constexpr double infinity = std::numeric_limits<double>::infinity();

// The resultant is lc(p)^n times the product of q at the roots of p, whose degrees as Puiseux series are the slopes of
// p's Newton polygon. The arguments are the degrees of the coefficients; p(0) and q(0) are not both zero.
long newton_polygon_bound(std::span<const long> p, std::span<const long> q) {
  long bound = p.back() * (std::ssize(q) - 1);
  for (long right = std::ssize(p) - 1; right > 0;) {
    long left = -1;
    for (long i = right - 1; i >= 0; --i) {
      if (p[i] == absent) continue;
      if (left < 0 || (p[i] - p[right]) * (right - left) >= (p[left] - p[right]) * (right - i)) left = i;
    }
    if (left < 0) return bound + right * q[0];
    long largest = absent;
    for (long j = 0; j < std::ssize(q); ++j) {
      if (q[j] != absent) largest = std::max(largest, (right - left) * q[j] + j * (p[left] - p[right]));
    }
    bound += largest;
    right = left;
  }
  return bound;
}

// Each row of the determinant gives at most its highest degree. Giving x a degree s too moves the coefficient of x^i
// in S_j by s * (m * n - j * j - j + i), and some s may give a better bound.
long determinant_bound(std::span<const long> p, std::span<const long> q, long j) {
  const long m = std::ssize(p) - 1, n = std::ssize(q) - 1;
  long best = std::numeric_limits<long>::max();
  for (long s = -2; s <= 2; ++s) {
    const auto highest = [&](std::span<const long> degrees) {
      long result = absent;
      for (long i = 0; i < std::ssize(degrees); ++i) {
        if (degrees[i] != absent) result = std::max(result, degrees[i] + s * i);
      }
      return result;
    };
    best = std::min(best, (n - j) * highest(p) + (m - j) * highest(q) - s * (m * n - j * j - (s > 0 ? j : 0)));
  }
  return best;
}

// An upper bound on log2 of the Euclidean length.
double length_in_bits(std::span<const Integer> entries) {
  Integer sum;
  for (const Integer& entry : entries) fmpz_addmul(sum.raw(), entry.raw(), entry.raw());
  const long dropped = std::max(0L, sum.bits() - 40);
  fmpz_cdiv_q_2exp(sum.raw(), sum.raw(), dropped);
  return (std::log2(sum.to_double()) + static_cast<double>(dropped)) / 2 + 1e-6;
}

}  // namespace

std::optional<ModularResultant> ModularResultant::of(const Polynomial& p, const Polynomial& q, Variable x, long index) {
  return plan(p, q, x, index);
}

std::optional<ModularResultant> ModularResultant::with_derivative(const Polynomial& p, Variable x) {
  return plan(p, std::nullopt, x, 0);
}

std::optional<ModularResultant> ModularResultant::plan(const Polynomial& p, const std::optional<Polynomial>& q,
                                                       Variable x, long index) {
  const Polynomial& other = q ? *q : p;
  std::vector<Variable> parameters = united(p.variables(), other.variables());
  std::erase(parameters, x);
  if (parameters.size() > most_parameters || p.total_degree() + other.total_degree() > highest_planned_degree)
    return {};
  return ModularResultant(p, q, x, index, std::move(parameters));
}

ModularResultant::ModularResultant(Polynomial p, std::optional<Polynomial> q, Variable x, long index,
                                   std::vector<Variable> parameters)
    : p_(std::move(p)),
      q_(std::move(q)),
      x_(x),
      p_degree_(p_.degree(x)),
      q_degree_(q_ ? q_->degree(x) : p_degree_ - 1),
      index_(index),
      parameters_(std::move(parameters)),
      strides_(parameters_.size()),
      orders_(parameters_.size()) {
  // The main variable comes first, so that the points are in the order of a polynomial's terms.
  for (std::size_t place = parameters_.size(); place-- > 0;) places_.push_back(place);
  terms_.reserve(p_.term_count() + (q_ ? q_->term_count() : 0));
  read_terms(p_, 0);
  if (q_) read_terms(*q_, p_degree_ + 1);
  charge(1000 + std::ssize(terms_) * 50 + ((100 + 8 * std::ssize(terms_)) << parameters_.size()));
  for (InputTerm& term : terms_) {
    for (std::size_t axis = 0; axis < strides_.size(); ++axis) term.exponents[axis] /= strides_[axis];
  }
  bound_degrees();
  bound_coefficients();
}

void ModularResultant::read_terms(const Polynomial& p, long first_slot) {
  std::array<long, most_parameters + 1> exponents{};
  for (long i = 0; i < p.term_count(); ++i) {
    p.data().read_exponents(i, exponents.data());
    InputTerm term{&p.data().coefficient(i), first_slot, {}};
    for (std::size_t j = 0, axis = places_.size() - 1; j < p.variables().size(); ++j) {
      if (p.variables()[j] == x_) {
        term.slot += exponents[j];
        continue;
      }
      while (parameters_[places_[axis]] != p.variables()[j]) --axis;
      term.exponents[axis] = exponents[j];
      if (strides_[axis] != 1) strides_[axis] = std::gcd(strides_[axis], exponents[j]);
    }
    terms_.push_back(term);
  }
}

// By slot, the largest value of direction * (the sum of the exponents of these axes).
std::vector<long> ModularResultant::coefficient_degrees(std::size_t axes, long direction) const {
  std::vector<long> degrees(p_degree_ + q_degree_ + 2, absent);
  for (const InputTerm& term : terms_) {
    long sum = 0;
    for (std::size_t axis = 0; axis < parameters_.size(); ++axis) sum += (axes >> axis & 1U) * term.exponents[axis];
    degrees[term.slot] = std::max(degrees[term.slot], direction * sum);
  }
  if (!q_) std::copy_n(degrees.begin() + 1, p_degree_, degrees.begin() + p_degree_ + 1);
  return degrees;
}

// The same for the result.
long ModularResultant::degree_bound(std::size_t axes, long direction) const {
  const std::vector<long> degrees = coefficient_degrees(axes, direction);
  const std::span p = std::span(degrees).first(p_degree_ + 1), q = std::span(degrees).last(q_degree_ + 1);
  return index_ > 0 ? determinant_bound(p, q, index_) : newton_polygon_bound(p, q) - (q_ ? 0 : p.back());
}

void ModularResultant::bound_degrees() {
  const std::size_t all = (std::size_t{1} << parameters_.size()) - 1;
  const std::vector<long> highest = coefficient_degrees(all, 1), lowest = coefficient_degrees(all, -1);
  vanishes_ = index_ == 0 && highest[0] == absent && highest[p_degree_ + 1] == absent;
  if (vanishes_) return;
  for (std::size_t axis = 0; axis < orders_.size(); ++axis) orders_[axis] = std::max(0L, -degree_bound(1U << axis, -1));
  bounds_.resize(all + 1);
  for (std::size_t axes = 1; axes <= all; ++axes) {
    total_degree_ = bounds_[axes] = degree_bound(axes, 1);
    for (std::size_t axis = 0; axis < orders_.size(); ++axis) bounds_[axes] -= (axes >> axis & 1U) * orders_[axis];
    vanishes_ = vanishes_ || bounds_[axes] < 0;
  }
  // Homogeneous leading coefficients stay non-zero when an axis is fixed.
  const auto is_homogeneous = [&](std::size_t slot) { return highest[slot] == -lowest[slot]; };
  if (all == 0 || !is_homogeneous(p_degree_) || !is_homogeneous(highest.size() - 1)) return;
  if (total_degree_ != -degree_bound(all, -1)) return;
  std::size_t longest = 0;
  for (std::size_t axis = 1; axis < orders_.size(); ++axis) {
    if (bounds_[1U << axis] > bounds_[1U << longest]) longest = axis;
  }
  fix_axis(longest);
}

// It changes places with the first, which is evaluated least often.
void ModularResultant::fix_axis(std::size_t axis) {
  is_first_axis_fixed_ = true;
  bounds_[1U << axis] = orders_[axis] = 0;
  if (axis == 0) return;
  std::swap(places_[0], places_[axis]);
  std::swap(strides_[0], strides_[axis]);
  std::swap(orders_[0], orders_[axis]);
  for (InputTerm& term : terms_) std::swap(term.exponents[0], term.exponents[axis]);
  const std::size_t both = 1U | 1U << axis;
  for (std::size_t axes = 0; axes < bounds_.size(); ++axes) {
    if ((axes & both) == 1) std::swap(bounds_[axes], bounds_[axes ^ both]);
  }
}

// No coefficient exceeds the largest value on the unit torus. There Hadamard's inequality bounds a resultant
// (Goldstein and Graham), and Mahler's a discriminant.
void ModularResultant::bound_coefficients() {
  std::vector<Integer> norms(p_degree_ + q_degree_ + 2);
  for (const InputTerm& term : terms_) {
    fmpz* const norm = norms[term.slot].raw();
    (term.coefficient->sign() == Sign::negative ? fmpz_sub : fmpz_add)(norm, norm, term.coefficient->raw());
  }
  const auto m = static_cast<double>(p_degree_ - index_), n = static_cast<double>(q_degree_ - index_);
  const double p_bits = length_in_bits(std::span(norms).first(p_degree_ + 1));
  const double bits =
      q_ ? n * p_bits + m * length_in_bits(std::span(norms).last(q_degree_ + 1)) : 2 * n * p_bits + m * std::log2(m);
  prime_count_ = 1 + static_cast<std::size_t>((bits + 2) / PrimeField::bits);
}

bool ModularResultant::is_dense() const {
  const auto is_nearly_full = [&](const Polynomial& p) {
    double in_box = 1, in_simplex = 1;
    for (std::size_t i = 0; i < p.variables().size(); ++i) {
      in_box *= static_cast<double>(p.degree(p.variables()[i]) + 1);
      in_simplex *= 1 + static_cast<double>(p.total_degree()) / static_cast<double>(i + 1);
    }
    return p.variables().size() > parameters_.size() &&
           static_cast<double>(p.term_count()) >= tuned<"resultant.dense_part">() * std::min(in_box, in_simplex);
  };
  return is_nearly_full(p_) && (!q_ || is_nearly_full(*q_));
}

// For one prime.
Work ModularResultant::work_per_point() const {
  return 20 + 5 * (std::min(p_degree_, q_degree_) - index_) + (p_degree_ * q_degree_ - index_ * index_) / 3;
}

double ModularResultant::work(double limit) const {
  if (vanishes_) return 0;
  if (prime_count_ > PrimeField::count / 2) return infinity;
  const auto primes = static_cast<double>(prime_count_);
  const auto outputs = static_cast<double>(index_ + 1);
  double per_point = static_cast<double>(15 + work_per_point()) +
                     outputs * static_cast<double>(ChineseRemainder::work_per_integer(prime_count_)) / primes;
  for (std::size_t axis = 0; axis < parameters_.size(); ++axis) {
    if (bounds_[1U << axis] >= Grid::largest_origin / 2) return infinity;
    per_point += outputs * (5 + static_cast<double>(bounds_[1U << axis]) / 6);
  }
  const double most_points = std::min(most_residues / (outputs * (primes + 24)), limit / (per_point * primes));
  const double points = Grid::count(bounds_, most_points);
  return points > most_points ? infinity : 6000 + primes * (1000 + points * per_point);
}

}  // namespace thom
