// The line is cut at rational points into intervals, on each of which one inequality, or a product of two, is negative
// apart from roots of strict constraints. That refutes the system on the interval. Neighbouring refutations are then
// multiplied so that the cut between them drops out (Lombardi, "Effective real Nullstellensatz and variants", 1991).
#include "tarski/certificate/one_variable.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "algebra/factor.hpp"
#include "lifting/sample_point.hpp"
#include "projection/sturm_habicht.hpp"
#include "runtime/effort.hpp"
#include "tarski/certificate/ansatz.hpp"
#include "tarski/certificate/sum_of_squares.hpp"

namespace thom {
namespace {

// A polynomial that is not negative: an inequality, an equation with either sign, or a side of a cut.
struct Generator {
  Polynomial value;
  std::optional<std::size_t> constraint;
};

using Selection = std::set<std::size_t>;       // of generators
using Cone = std::map<Selection, Polynomial>;  // a sum of their products, with factors that are never negative

// scale * (the product of these strict constraints)^2 + cone = 0
struct Refutation {
  Integer scale;
  ConstraintIndices strict;
  Cone cone;
};

class LineRefuter {
 public:
  explicit LineRefuter(const ConstraintSystem& system) : system_(system), x_(system[0].polynomial.main_variable()) {
    Polynomial product = 1;
    for (std::size_t i = 0; i < system.size(); ++i) {
      const auto& [p, relation] = system[i];
      product *= p;
      if (relation != Relation::not_equal) generators_.push_back({p, i});
      if (relation == Relation::equal) generators_.push_back({-p, i});
    }
    for (const FibreRoot& root : roots_over(product, x_, SamplePoint()).value_or(std::vector<FibreRoot>())) {
      cells_.emplace_back(simple_rational_between(cells_.empty() ? nullptr : &cells_.back(), &root.value));
      cells_.push_back(root.value);
    }
    cells_.emplace_back(simple_rational_between(cells_.empty() ? nullptr : &cells_.back(), nullptr));
    for (const Generator& generator : generators_) signs_.push_back(signs_of(generator.value));
    is_excluded_.resize(cells_.size());
    for (const SignConstraint& constraint : system) {
      const std::vector<Sign> signs = signs_of(constraint.polynomial);
      for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
        if (constraint.is_strict() && signs[cell] == Sign::zero) is_excluded_[cell] = true;
      }
    }
  }

  std::optional<Certificate> refute() {
    std::optional<Refutation> so_far;
    std::optional<std::size_t> right_of_cut;
    for (std::size_t first = 0;;) {
      const auto [witness, last] = longest_run(first);
      const bool reaches_infinity = last + 1 == cells_.size();
      if (witness.empty() || (last == first && !reaches_infinity)) return std::nullopt;
      std::optional<std::size_t> left_of_cut;
      if (!reaches_infinity) {
        const Rational& cut = *cells_[last].rational();
        left_of_cut = generators_.size();
        generators_.push_back({-offset(x_, cut), {}});
        generators_.push_back({-generators_.back().value, {}});
      }
      const Refutation local = refute_between(witness, first, last, right_of_cut, left_of_cut);
      so_far = so_far && right_of_cut ? joined(*so_far, local, *right_of_cut) : local;
      if (!left_of_cut) return to_certificate(*so_far);
      right_of_cut = *left_of_cut + 1;
      first = last;
    }
  }

 private:
  std::vector<Sign> signs_of(const Polynomial& p) const {
    std::vector<Sign> signs;
    for (const Real& cell : cells_) {
      SamplePoint point;
      point.push(x_, cell);
      signs.push_back(sign_at(p, point));
    }
    return signs;
  }

  // One or two generators whose product refutes the most cells from this sector on, and the last sector of those.
  std::pair<Selection, std::size_t> longest_run(std::size_t first) const {
    std::pair<Selection, std::size_t> best{{}, first};
    for (std::size_t distance = 0; distance < signs_.size(); ++distance) {
      for (std::size_t i = 0, j = distance; j < signs_.size(); ++i, ++j) {
        charge(10 * std::ssize(cells_));
        const auto refutes = [&](std::size_t cell) {
          const Sign sign = i == j ? signs_[i][cell] : signs_[i][cell] * signs_[j][cell];
          return sign == Sign::negative || (sign == Sign::zero && is_excluded_[cell]);
        };
        if (!refutes(first)) continue;
        std::size_t last = first;
        while (last + 2 < cells_.size() && refutes(last + 1) && refutes(last + 2)) last += 2;
        if (best.first.empty() || last > best.second) best = {{i, j}, last};
      }
    }
    return best;
  }

  Polynomial value_of(const Selection& selection) const {
    Polynomial product = 1;
    for (const std::size_t i : selection) product *= generators_[i].value;
    return product;
  }

  Polynomial product_of(const ConstraintIndices& indices) const {
    Polynomial product = 1;
    for (const std::size_t i : indices) product *= system_[i].polynomial;
    return product;
  }

  Cone product_of(const Cone& a, const Cone& b) const {
    Cone product;
    for (const auto& [left, left_factor] : a) {
      for (const auto& [right, right_factor] : b) {
        Selection once, twice;
        std::ranges::set_symmetric_difference(left, right, std::inserter(once, once.end()));
        std::ranges::set_intersection(left, right, std::inserter(twice, twice.end()));
        product[once] += left_factor * right_factor * pow(value_of(twice), 2);
      }
    }
    return product;
  }

  // A positive multiple of p, which is positive on the closed interval, in terms of its sides. With t = left / right
  // running over the positive numbers, p is a sum of squares in the square root of t, whose odd parts cancel.
  std::optional<Cone> as_cone(const Polynomial& p, std::optional<std::size_t> left,
                              std::optional<std::size_t> right) const {
    if (p.is_zero()) return std::nullopt;
    if (!left && !right) return is_positive_everywhere(p, x_) ? std::optional(Cone{{{}, p}}) : std::nullopt;
    OpenInterval interval;
    const auto end_of = [&](const Polynomial& rising) {
      return OpenInterval::End{-rising.coefficient(x_, 0), rising.coefficient(x_, 1)};
    };
    if (left) interval.lower = end_of(generators_[*left].value);
    if (right) interval.upper = end_of(-generators_[*right].value);
    const Polynomial moved = on_positive_axis(p, x_, interval).substituted(x_, Polynomial(x_, 2));
    if (!is_positive_everywhere(moved, x_)) return std::nullopt;

    std::array<std::vector<std::pair<Rational, Polynomial>>, 2> by_parity;
    for (const auto& [weight, base] : sum_of_squares(moved, x_)) {
      std::array<std::vector<Polynomial>, 2> halves;
      for (const Polynomial& c : base.coefficients(x_)) halves[halves[0].size() - halves[1].size()].push_back(c);
      for (const int odd : {0, 1}) {
        by_parity[odd].emplace_back(weight, pow(Polynomial::from_coefficients(halves[odd], x_), 2));
      }
    }
    const std::array parts{combine(by_parity[0]), combine(by_parity[1])};
    const std::size_t top = left ? *left : right.value_or(0);
    const Cone bottom = left && right ? Cone{{{*right}, 1}} : Cone{{{}, 1}};
    Cone cone;
    for (const int odd : {0, 1}) {
      const auto& [weight, part] = parts[odd];
      if (part.is_zero()) continue;
      const Polynomial factor = part.substituted(x_, generators_[top].value, value_of(bottom.begin()->first));
      Cone term{
          {odd == 1 ? Selection{top} : Selection(), factor * weight.numerator() * parts[1 - odd].first.denominator()}};
      for (long power = part.degree(x_) + odd; power < p.degree(x_); ++power) term = product_of(term, bottom);
      cone[term.begin()->first] += term.begin()->second;
    }
    return cone;
  }

  // The witness is -w^2 * u with u > 0 on the interval, and w * v is a product s of strict constraints. If k * u - 1
  // is positive too, then s^2 + k * v^2 * witness + s^2 * (k * u - 1) = 0.
  Refutation refute_between(const Selection& witness, std::size_t first, std::size_t last,
                            std::optional<std::size_t> left, std::optional<std::size_t> right) const {
    Polynomial w = 1;
    ConstraintIndices strict;
    for (const Factor& part : factor(value_of(witness)).factors) {
      const std::vector<Sign> signs = signs_of(part.base);
      if (std::count(signs.begin() + first, signs.begin() + last, Sign::zero) == 0) continue;
      const auto holder = std::ranges::find_if(system_, [&](const SignConstraint& constraint) {
        return constraint.is_strict() && try_divide(constraint.polynomial, part.base);
      });
      for (long i = 0; i < part.multiplicity / 2; ++i) {
        w *= part.base;
        if (!try_divide(product_of(strict), w)) strict.push_back(holder - system_.begin());
      }
    }
    const Polynomial s = product_of(strict), u = exact_quotient(-value_of(witness), w * w);
    for (Integer k = 1;; k = k << (1 + k.bits() / 2)) {
      const Polynomial excess = u * k - 1;
      const std::optional<Cone> cone = as_cone(excess, left, right);
      if (!cone) continue;
      Polynomial multiple;
      for (const auto& [selection, factor] : *cone) multiple += value_of(selection) * factor;
      const Rational ratio(multiple.leading_integer(), excess.leading_integer());
      Refutation refutation{ratio.numerator(), strict, product_of(*cone, {{{}, s * s * ratio.denominator()}})};
      refutation.cone[witness] = pow(exact_quotient(s, w), 2) * k * ratio.numerator();
      return refutation;
    }
  }

  // From a + b * left = 0 and c + d * right = 0 with right = -left follows a * c + b * d * left^2 = 0.
  Refutation joined(const Refutation& before, const Refutation& after, std::size_t right_of_cut) const {
    const auto parted = [&](const Refutation& refutation, std::size_t side) {
      std::pair<Cone, Cone> parts{{{{}, pow(product_of(refutation.strict), 2) * refutation.scale}}, {}};
      for (const auto& [selection, factor] : refutation.cone) {
        Selection rest = selection;
        Cone& part = rest.erase(side) == 0 ? parts.first : parts.second;
        part[rest] += factor;
      }
      return parts;
    };
    const auto [a, b] = parted(before, right_of_cut - 1);
    const auto [c, d] = parted(after, right_of_cut);
    Refutation result{before.scale * after.scale, before.strict, product_of(a, c)};
    result.strict.insert(result.strict.end(), after.strict.begin(), after.strict.end());
    result.cone[{}] -= pow(product_of(result.strict), 2) * result.scale;
    for (const auto& [selection, factor] : product_of(b, d)) {
      result.cone[selection] += factor * pow(generators_[right_of_cut].value, 2);
    }
    return result;
  }

  Certificate to_certificate(const Refutation& refutation) const {
    Certificate certificate{system_, {}, {}, {}};
    for (const std::size_t i : refutation.strict) {
      certificate.strict.insert(certificate.strict.end(), system_[i].is_inequality() ? 2 : 1, i);
    }
    for (const auto& [selection, factor] : refutation.cone) {
      ConstraintIndices used;
      for (const std::size_t i : selection) used.push_back(generators_[i].constraint.value_or(system_.size()));
      const auto equation =
          std::ranges::find_if(used, [&](std::size_t i) { return system_.at(i).relation == Relation::equal; });
      if (equation != used.end()) {
        const Polynomial multiplier = exact_quotient(factor * value_of(selection), system_[*equation].polynomial);
        certificate.multiples.push_back(
            {Rational(multiplier.content(), refutation.scale), multiplier.primitive(), *equation});
        continue;
      }
      for (const auto& [weight, base] : sum_of_squares(factor, x_)) {
        certificate.squares.push_back({weight / refutation.scale, base, used});
      }
    }
    return certificate;
  }

  const ConstraintSystem& system_;
  Variable x_;
  std::vector<Generator> generators_;
  std::vector<Real> cells_;               // rational points and the roots between them, rising
  std::vector<std::vector<Sign>> signs_;  // by generator of the system, and cell
  std::vector<bool> is_excluded_;         // by cell: a strict constraint vanishes there
};

}  // namespace

std::optional<Certificate> refute_in_one_variable(const ConstraintSystem& system) {
  return LineRefuter(system).refute();
}

}  // namespace thom
