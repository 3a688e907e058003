// Continued fractions guided by Descartes' rule of signs (Akritas and Strzeboński, "A comparative study of two real
// root isolation methods", 2005), with Newton steps into clusters (Sagraloff, "When Newton meets Descartes", 2012).
//
// The sign variations of the parts of an interval add up to at most those of the whole, and have the parity of the
// number of roots. That alone justifies every step; where to cut is only a guess.
#include "lifting/isolation/integer_roots.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <optional>

#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

long sign_variations(const Univariate& p) {
  long count = 0;
  Sign last = Sign::zero;
  for (const Integer& coefficient : p) {
    if (coefficient.is_zero()) continue;
    count += coefficient.sign() == -last ? 1 : 0;
    last = coefficient.sign();
  }
  return count;
}

// A k with all positive roots below 2^k (Kioustelidis).
long positive_bound_exponent(const Univariate& p) {
  const long degree = std::ssize(p) - 1;
  long exponent = 0;
  for (long i = 0; i < degree; ++i) {
    if (p[i].sign() != -p.back().sign()) continue;
    exponent = std::max(exponent, (p[i].bits() - p.back().bits() + degree - i) / (degree - i) + 1);
  }
  return exponent;
}

// A k >= 0 with 2^k not far below the least positive root, after Hong's bound. There is a sign variation.
long least_root_exponent(const Univariate& p) {
  long least = LONG_MAX;
  for (long i = 1; i < std::ssize(p) && least > 0; ++i) {
    if (p[i].sign() != -p[0].sign()) continue;
    const long bits = p[i].bits();
    long outweighed_until = 0;
    for (long j = 0; j < i && outweighed_until < least; ++j) {
      if (p[j].sign() == p[0].sign()) outweighed_until = std::max(outweighed_until, (p[j].bits() - bits) / (i - j));
    }
    least = std::min(least, outweighed_until);
  }
  return least;
}

long bits_below_one(const Rational& value) { return value.denominator().bits() - value.numerator().bits(); }

// Some roots lie within about 2^-bits of the centre.
struct Cluster {
  Rational centre;
  long bits;
};

// A cluster of k roots holds a simple root of the derivative k - 1, which Newton's method finds; the Taylor
// coefficients there show how wide the cluster is.
std::optional<Cluster> locate_cluster(const Polynomial& p, long k, const Isolation& ends) {
  std::vector<Polynomial> taylor{p};
  for (long j = 1; j <= k; ++j) taylor.push_back(exact_quotient(taylor.back().derivative(p.main_variable()), j));
  Cluster cluster{simplest_between(ends.lower, ends.upper), std::max(1L, bits_below_one(ends.upper - ends.lower))};
  const auto at_centre = [&](long j) { return taylor[j].evaluated([&](Variable) { return cluster.centre; }); };
  for (Rational top = at_centre(k); !top.is_zero();) {
    const Integer unit = Integer(1) << 2 * cluster.bits;
    cluster.centre = {((cluster.centre - at_centre(k - 1) / (top * k)) * unit).floor(), unit};
    top = at_centre(k);
    if (top.is_zero()) break;
    long bits = 2 * cluster.bits;
    for (long j = 0; j < k; ++j) {
      const Rational lower = at_centre(j);
      if (!lower.is_zero()) bits = std::min(bits, (bits_below_one(lower) - bits_below_one(top)) / (k - j));
    }
    if (2 * bits <= 3 * std::exchange(cluster.bits, bits)) return cluster;
  }
  return std::nullopt;
}

// The point (a * t + b) / (c * t + d) of an interval, for t > 0.
struct Moebius {
  Rational at(const Integer& t) const { return {a * t + b, c * t + d}; }
  Isolation ends() const {
    Rational first(b, d), second(a, c);
    if (second < first) std::swap(first, second);
    return {std::move(first), std::move(second)};
  }

  Integer a = 1, b = 0, c = 0, d = 1;
};

// The positive roots of p are the roots in the interval.
struct Piece {
  Univariate p;
  Moebius map;
  long variations = sign_variations(p);
  long idle_steps = 0;
};

class Isolator {
 public:
  explicit Isolator(const Univariate& p) : p_(p) {}

  std::vector<Isolation> positive_roots() && {
    keep({p_, {}});
    while (!pending_.empty()) {
      Piece piece = std::move(pending_.back());
      pending_.pop_back();
      // Newton's method is tried again each time that the number of steps that part no roots has doubled.
      const bool is_stuck = piece.idle_steps >= tuned_count<"isolation.steps_before_newton">() &&
                            std::has_single_bit<unsigned long>(piece.idle_steps);
      if (!is_stuck || !enter_cluster(piece)) cut(std::move(piece));
    }
    std::ranges::sort(found_, [](const Isolation& a, const Isolation& b) {
      return a.lower != b.lower ? a.lower < b.lower : a.upper < b.upper;
    });
    return std::move(found_);
  }

 private:
  void keep(Piece piece) {
    if (piece.variations > 1) {
      pending_.push_back(std::move(piece));
    } else if (piece.variations == 1 && piece.map.c.is_zero()) {
      found_.push_back({piece.map.at(0), piece.map.at(Integer(1) << positive_bound_exponent(piece.p))});
    } else if (piece.variations == 1) {
      found_.push_back(piece.map.ends());
    }
  }

  void keep_part(Univariate p, Moebius map, const Piece& whole) {
    Piece part{std::move(p), std::move(map)};
    if (part.variations == whole.variations) part.idle_steps = whole.idle_steps + 1;
    keep(std::move(part));
  }

  // Into t < 1 and t > 1, after a scaling that brings the least root near 1.
  void cut(Piece piece) {
    charge(400 + 100 * std::ssize(piece.p));
    auto& [a, b, c, d] = piece.map;
    if (const long exponent = least_root_exponent(piece.p); exponent > 0) {
      for (long i = 1; i < std::ssize(piece.p); ++i) piece.p[i] = piece.p[i] << i * exponent;
      a = a << exponent;
      c = c << exponent;
    }
    Univariate above = piece.p;
    shift_by_one(above);
    const bool is_root = above.front().is_zero();
    if (is_root) {
      found_.push_back({piece.map.at(1), piece.map.at(1)});
      above.erase(above.begin());
    }
    const long most_below = piece.variations - sign_variations(above) - (is_root ? 1 : 0);
    THOM_CHECK(most_below >= 0);
    keep_part(std::move(above), {a, a + b, c, c + d}, piece);
    if (most_below == 0) return;
    Moebius below{b, a + b, d, c + d};
    if (most_below == 1) return found_.push_back(below.ends());
    std::ranges::reverse(piece.p);
    shift_by_one(piece.p);
    if (is_root) piece.p.erase(piece.p.begin());
    keep_part(std::move(piece.p), std::move(below), piece);
  }

  // Moves to a much smaller interval around a cluster, if that has all the variations.
  bool enter_cluster(const Piece& piece) {
    if (piece.map.c.is_zero()) return false;
    const Isolation ends = piece.map.ends();
    const Polynomial p = to_polynomial(p_, Variable());
    const std::optional<Cluster> cluster = locate_cluster(p, piece.variations, ends);
    if (!cluster) return false;
    // Complex roots give variations only if they are near the axis, compared to the width over the degree.
    const long bits = std::max(0L, cluster->bits - Integer(4 * std::ssize(p_)).bits());
    const Integer unit = Integer(1) << bits, middle = (cluster->centre * unit).floor();
    Moebius map{middle - 1, middle + 2, unit, unit};
    if (Rational(map.a, unit) <= ends.lower || ends.upper <= Rational(map.b, unit)) return false;
    Univariate moved = p_;
    for (long i = 0; i < std::ssize(moved); ++i) moved[i] = moved[i] << bits * (std::ssize(moved) - 1 - i);
    shift_by(moved, map.a);
    for (long i = 1; i < std::ssize(moved); ++i) moved[i] *= pow(Integer(3), i);
    std::ranges::reverse(moved);
    shift_by_one(moved);
    if (sign_variations(moved) != piece.variations) return false;
    keep({std::move(moved), std::move(map)});
    return true;
  }

  const Univariate& p_;
  std::vector<Piece> pending_;
  std::vector<Isolation> found_;
};

}  // namespace

std::vector<Isolation> isolate_real_roots(const Univariate& p) {
  const bool has_zero = p.front().is_zero();
  const Univariate rest(p.begin() + (has_zero ? 1 : 0), p.end());
  Univariate mirror = rest;
  for (std::size_t i = 1; i < mirror.size(); i += 2) mirror[i] = -mirror[i];
  std::vector<Isolation> found = Isolator(mirror).positive_roots();
  std::ranges::reverse(found);
  for (Isolation& root : found) root = {-root.upper, -root.lower};
  if (has_zero) found.push_back({0, 0});
  for (Isolation& root : Isolator(rest).positive_roots()) found.push_back(std::move(root));
  const auto overlap = [](const Isolation& a, const Isolation& b) { return a.upper > b.lower; };
  THOM_CHECK(std::ranges::adjacent_find(found, overlap) == found.end());
  return found;
}

}  // namespace thom
