// The real roots of a polynomial over a sample point.
#include <algorithm>

#include "algebra/text.hpp"
#include "lifting/isolation/ball_roots.hpp"
#include "lifting/root.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/trace.hpp"

namespace thom {
namespace {

using Roots = std::vector<FibreRoot>;

void merge_into(Roots& roots, const Roots& more) {
  const auto middle = static_cast<long>(roots.size());
  roots.insert(roots.end(), more.begin(), more.end());
  std::inplace_merge(roots.begin(), roots.begin() + middle, roots.end(),
                     [](const FibreRoot& a, const FibreRoot& b) { return compare(a.value, b.value) < 0; });
}

class RootFinder {
 public:
  // Roots of `irreducible` need no factoring.
  RootFinder(Variable x, const Tower& tower, Polynomial irreducible)
      : x_(x), tower_(tower), irreducible_(std::move(irreducible)) {}

  // The leading coefficient of p does not vanish.
  Roots of(const Polynomial& p) {
    if (!p.contains(x_)) return {};
    if (p.variables().size() == 1) return of(to_univariate(p));
    std::vector<Polynomial> coefficients = p.coefficients(x_);
    long zeros = 0;
    while (sign_at(coefficients[zeros], tower_) == Sign::zero) ++zeros;
    if (zeros == 0) return over_tower(p, coefficients);
    Roots roots = of(Polynomial::from_coefficients(std::span(coefficients).subspan(zeros), x_));
    merge_into(roots, {{Real(), zeros}});
    return roots;
  }

  Roots of(Univariate dense) {
    if (dense.size() <= 2) return dense.size() == 2 ? Roots{{Rational(-dense[0], dense[1]), 1}} : Roots();
    remove_content(dense);
    return dense.size() == 3 ? of_quadratic(dense) : of_higher_degree(dense);
  }

 private:
  Real root_in(const Isolation& interval, const Polynomial& p, bool is_irreducible) const {
    if (interval.lower == interval.upper) return interval.lower;
    auto root = std::make_shared<Root>(p, interval.lower, interval.upper, tower_);
    root->is_irreducible = is_irreducible || p == irreducible_;
    return Real(std::move(root));
  }

  Roots of_quadratic(const Univariate& dense) {
    const Integer discriminant = dense[1] * dense[1] - dense[0] * dense[2] * 4;
    if (discriminant.sign() == Sign::negative) return {};
    const Integer root = floor_sqrt(discriminant), twice_lead = dense[2] * 2;
    if (root.is_zero()) return {{Rational(-dense[1], twice_lead), 2}};
    const bool is_square = root * root == discriminant;
    const Polynomial p = is_square ? Polynomial() : to_polynomial(dense, x_);
    // An irrational square root is enclosed closely enough for most comparisons.
    const long shift = is_square ? 0 : std::max(0L, quick_bits + 3 - twice_lead.bits());
    const Integer low = is_square ? root : floor_sqrt(discriminant << 2 * shift), high = is_square ? low : low + 1;
    const Integer centre = -dense[1] << shift, denominator = twice_lead << shift;
    Roots roots;
    for (const long side : {-1, 1}) {
      const Integer direction = side * to_int(twice_lead.sign());
      Isolation interval{{centre + direction * low, denominator}, {centre + direction * high, denominator}};
      if (side < 0) std::swap(interval.lower, interval.upper);
      roots.push_back({root_in(interval, p, true), 1});
    }
    return roots;
  }

  Roots of_higher_degree(const Univariate& dense) {
    const Polynomial p = to_polynomial(dense, x_);
    if (p == irreducible_ || is_evidently_squarefree(dense)) return of_squarefree(p.normalised(), 1);
    Roots roots;
    for (const Factor& part : squarefree_factor(p).factors) {
      merge_into(roots, of_squarefree(part.base, part.multiplicity));
    }
    return roots;
  }

  Roots of_squarefree(const Polynomial& p, long multiplicity) {
    if (p.total_degree() == 1) return {{Rational(-p.constant_term(), p.leading_integer()), multiplicity}};
    const std::vector<Isolation> intervals = isolate_real_roots(to_univariate(p));
    Polynomial rest = p;
    for (const auto& [lower, upper] : intervals) {
      if (lower == upper) rest = exact_quotient(rest, offset(x_, lower));
    }
    Roots roots;
    for (const Isolation& interval : intervals) roots.push_back({root_in(interval, rest, false), multiplicity});
    return roots;
  }

  // Balls isolate simple roots. If they fail, the multiple roots are those of gcd(p, p'), whose degree is lower,
  // and the quotient has all roots once (Strzeboński, "CAD using validated numerics", 2006).
  Roots over_tower(const Polynomial& p, const std::vector<Polynomial>& c) {
    if (c.size() == 3) {
      const Sign discriminant = sign_at(c[1] * c[1] - c[0] * c[2] * 4, tower_);
      if (discriminant == Sign::negative) return {};
      if (discriminant == Sign::zero) return {{of(p.derivative(x_)).front().value, 2}};
    }
    std::optional<Polynomial> repeated = c.size() <= 3 ? std::optional<Polynomial>(1) : std::nullopt;
    for (long bits = quick_bits;; bits = 2 * bits + 1) {
      if (!repeated && bits > 3 * quick_bits) {
        const Polynomial lowered = reduced(p, tower_);
        repeated = reduced(fibre_gcd(lowered, lowered.derivative(x_), x_, tower_), tower_);
      }
      BallPolynomial balls;
      for (const Polynomial& coefficient : c) balls.push_back(enclose(coefficient, tower_, bits));
      if (repeated && repeated->contains(x_)) {
        balls = quotient(balls, enclose_coefficients(*repeated, x_, tower_, bits), bits + 24);
      }
      if (const auto intervals = isolate_real_roots(balls, bits + 24)) {
        return matched(*intervals, p, repeated ? of(*repeated) : Roots());
      }
    }
  }

  // Each interval holds one distinct root of p, which is multiple exactly if it is among those of gcd(p, p').
  Roots matched(const std::vector<Isolation>& intervals, const Polynomial& p, const Roots& multiple) const {
    Roots roots;
    auto next = multiple.begin();
    for (const Isolation& interval : intervals) {
      if (next != multiple.end() && compare(next->value, interval.upper) < 0) {
        roots.push_back({next->value, next->multiplicity + 1});
        ++next;
      } else {
        roots.push_back({root_in(interval, p, false), 1});
      }
    }
    THOM_CHECK(next == multiple.end());
    return roots;
  }

  Variable x_;
  const Tower& tower_;
  Polynomial irreducible_;
};

// The roots that are not real come in pairs.
Roots checked(Roots roots, long degree) {
  long not_real = degree;
  for (const FibreRoot& root : roots) not_real -= root.multiplicity;
  THOM_CHECK(not_real >= 0 && not_real % 2 == 0);
  const auto is_out_of_order = [](const FibreRoot& a, const FibreRoot& b) { return compare(a.value, b.value) >= 0; };
  THOM_AUDIT(std::ranges::adjacent_find(roots, is_out_of_order) == roots.end());
  return roots;
}

std::optional<Roots> find_roots(const Polynomial& p, Variable x, const SamplePoint& point, bool is_irreducible) {
  THOM_CHECK(p.is_constant() || p.main_variable() <= x);
  charge(1500);
  const auto end = std::ranges::lower_bound(point.coordinates(), x, {}, &Coordinate::variable);
  const Tower tower{{point.coordinates().begin(), end}, point.memo()};
  RootFinder finder(x, tower, is_irreducible ? p : Polynomial());
  if (std::optional<Univariate> image = rational_image(p, x, tower)) {
    if (image->empty()) return std::nullopt;
    const auto degree = static_cast<long>(image->size()) - 1;
    return checked(finder.of(std::move(*image)), degree);
  }
  const Polynomial own = fully_specialised(p, tower);
  Polynomial q = own;
  if (q.variables().size() > (q.contains(x) ? 1 : 0)) q = truncated(reduced(q, tower, Purpose::balls), x, tower);
  if (q.is_zero()) return std::nullopt;
  THOM_TRACE(lifting, "roots of {} over algebraic coordinates", q);
  const Roots roots = finder.of(q);
  for (const FibreRoot& root : roots) remember_zero(own, root.value);
  return checked(roots, q.degree(x));
}

}  // namespace

std::optional<Roots> roots_over(const Polynomial& p, Variable x, const SamplePoint& point) {
  return find_roots(p, x, point, false);
}

std::optional<Roots> roots_of_irreducible(const Polynomial& p, const SamplePoint& point) {
  return find_roots(p, p.main_variable(), point, true);
}

}  // namespace thom
