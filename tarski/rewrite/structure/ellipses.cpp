// Rules for two variables that lie on an ellipse, or inside it.
#include <algorithm>
#include <array>

#include "lang/formula_walk.hpp"
#include "tarski/rewrite/bounds.hpp"

namespace thom {
namespace {

// A polynomial of degree 2 in x and y, whose terms a*x^2 + b*x*y + c*y^2 are known to form a definite form.
struct Ellipse {
  Polynomial polynomial;
  Variable x, y;
  Polynomial a, b, c;
  Sign far_away;  // the sign of the form
};

// The polynomial has no third variable of the block.
std::optional<Ellipse> as_ellipse(const Polynomial& p, const Block& block) {
  std::vector<Variable> own;
  std::ranges::set_intersection(p.variables(), block.variables, std::back_inserter(own));
  if (own.size() != 2 || p.degree(own[0]) != 2 || p.degree(own[1]) != 2 || degree_in(p, own) != 2) return std::nullopt;
  const Variable x = own[0], y = own[1];
  Ellipse ellipse{p, x, y, p.coefficient(x, 2), p.coefficient(x, 1).coefficient(y, 1), p.coefficient(y, 2)};
  const Relation signs = block.signs_of(ellipse.c) & Relation::not_equal;
  if (!is_one_sign(signs)) return std::nullopt;
  ellipse.far_away = signs == Relation::greater ? Sign::positive : Sign::negative;
  const bool is_definite = block.signs_of(4 * ellipse.a * ellipse.c - ellipse.b * ellipse.b) == Relation::greater;
  return is_definite ? std::optional(ellipse) : std::nullopt;
}

// The point (x, y) / denominator, where the denominator is positive.
struct Point {
  Polynomial x, y, denominator;
};

// A point of the ellipse with a vertical tangent, if it is rational in the other variables. Its x is a root of the
// discriminant in y, whose leading coefficient is not zero.
std::optional<Point> leftmost_or_rightmost(const Ellipse& ellipse, const Block& block) {
  const std::vector<Polynomial> in_y = ellipse.polynomial.coefficients(ellipse.y);
  const Polynomial discriminant = (in_y[1] * in_y[1] - 4 * in_y[0] * in_y[2]).normalised();
  for (const Factor& factor : block.simplifier.factorisation(discriminant).factors) {
    if (factor.base.degree(ellipse.x) != 1) continue;
    const std::vector<Polynomial> line = factor.base.coefficients(ellipse.x);
    const Polynomial twice = 2 * ellipse.c * to_int(ellipse.far_away);
    const Polynomial height = ellipse.b * line[0] - in_y[1].coefficient(ellipse.x, 0) * line[1];
    return Point{-line[0] * line[1] * twice, height * line[1] * to_int(ellipse.far_away), line[1] * line[1] * twice};
  }
  return std::nullopt;
}

// The line through that point with slope t meets the ellipse once more, and so each other point is met. The name of y
// serves for t.
Point other_end_of_chord(const Ellipse& ellipse, const Point& start) {
  const Polynomial t(ellipse.y), &p = ellipse.polynomial;
  const Polynomial form = (ellipse.a + ellipse.b * t + ellipse.c * t * t) * to_int(ellipse.far_away);
  const Polynomial slope = 2 * ellipse.a * start.x + ellipse.b * start.y +
                           p.coefficient(ellipse.x, 1).coefficient(ellipse.y, 0) * start.denominator;
  const Polynomial step = -slope * to_int(ellipse.far_away);
  return {start.x * form + step, start.y * form + step * t, start.denominator * form};
}

Point cancelled(const Point& point) {
  const Integer content = gcd(gcd(point.x.content(), point.y.content()), point.denominator.content());
  return {exact_quotient(point.x, content), exact_quotient(point.y, content),
          exact_quotient(point.denominator, content)};
}

Formula at_point(const Formula& formula, const Ellipse& ellipse, const Point& raw) {
  const Point point = cancelled(raw);
  const std::array pair{std::min(ellipse.x, ellipse.y), std::max(ellipse.x, ellipse.y)};
  return map_atoms(formula, [&](const Formula& atom) {
    const long degree = degree_in(atom.polynomial(), pair);
    if (degree == 0) return atom;
    std::vector<Polynomial> summands;
    for (long i = 0; const Polynomial& in_y : atom.polynomial().coefficients(ellipse.x)) {
      for (long j = 0; const Polynomial& c : in_y.coefficients(ellipse.y)) {
        if (!c.is_zero())
          summands.push_back(c * pow(point.x, i) * pow(point.y, j) * pow(point.denominator, degree - i - j));
        ++j;
      }
      ++i;
    }
    Polynomial p = Polynomial::sum(summands);
    while (!p.is_zero() && !point.denominator.is_constant()) {
      const std::optional<Polynomial> quotient = try_divide(p, point.denominator.primitive());
      if (!quotient) break;
      p = *quotient;
    }
    return Formula::atom(p, atom.relation());
  });
}

bool is_open(const Formula& formula) {
  return std::ranges::none_of(atoms_of(formula),
                              [](const Formula& atom) { return admits(atom.relation(), Sign::zero); });
}

}  // namespace

bool is_ellipse(const Polynomial& p, const Block& block) { return as_ellipse(p, block).has_value(); }

// exists x, y. x^2 + y^2 = 1 and F(x, y)  ->  F(-1, 0) or exists t. F((1 - t^2) / (1 + t^2), 2t / (1 + t^2))
std::optional<Cases> parametrise_ellipse(const Block& block) {
  if (block.body.has_quantifier()) return std::nullopt;
  const std::vector<Formula> parts = conjuncts_of(block.body);
  for (const Formula& part : parts) {
    std::optional<Ellipse> ellipse = part.is_equation() ? as_ellipse(part.polynomial(), block) : std::nullopt;
    if (!ellipse) continue;
    std::vector<Formula> others = parts;
    std::erase(others, part);
    const Formula rest = Formula::all_of(std::move(others));
    // The variable of lower degree becomes odd in t, as a sine does, which keeps a symmetry in its sign.
    long excess = 0;
    for (const Polynomial& p : polynomials_of(rest)) excess += p.degree(ellipse->y) - p.degree(ellipse->x);
    for (const bool swaps : {excess > 0, excess <= 0}) {
      Ellipse own = *ellipse;
      if (swaps) std::swap(own.x, own.y), std::swap(own.a, own.c);
      const std::optional<Point> start = leftmost_or_rightmost(own, block);
      if (!start) continue;
      Cases cases{at_point(rest, own, other_end_of_chord(own, *start))};
      // The start is a limit of the other points, so an open set that holds it holds some of them.
      if (!is_open(rest)) cases.push_back(at_point(rest, own, *start));
      return cases;
    }
  }
  return std::nullopt;
}

// exists x, y. x^2 + y^2 <= 1 and f(x, y) > 0, of degree 2  ->  the same on the boundary, or at the top of f
std::optional<Cases> test_boundary_of_ellipse(const Block& block) {
  const std::vector<Formula> parts = conjuncts_of(block.body);
  for (const Formula& part : parts) {
    const std::optional<Inequality> region = as_inequality(part);
    const std::optional<Ellipse> ellipse = region ? as_ellipse(region->polynomial, block) : std::nullopt;
    if (!ellipse || ellipse->far_away != Sign::negative) continue;
    const Variable x = ellipse->x, y = ellipse->y;
    std::vector<Formula> own, others;
    for (const Formula& other : parts) {
      if (other != part) (occurs_free(x, other) || occurs_free(y, other) ? own : others).push_back(other);
    }
    const std::optional<Inequality> goal = own.size() == 1 ? as_inequality(own.front()) : std::nullopt;
    if (!goal || degree_in(goal->polynomial, std::array{x, y}) > 2) continue;
    if ((region->is_strict && !goal->is_strict) || !leftmost_or_rightmost(*ellipse, block)) continue;
    const Polynomial &g = region->polynomial, &f = goal->polynomial, f_x = f.derivative(x), f_y = f.derivative(y);
    Formula boundary = Formula::atom(g, Relation::equal) && own.front() && Formula::all_of(others);
    // With a rational boundary point the region is not empty, but it may be that point alone.
    if (region->is_strict) {
      const std::vector<Polynomial> c = g.coefficients(y), d = (c[1] * c[1] - 4 * c[0] * c[2]).coefficients(x);
      boundary = boundary && Formula::atom(d[1] * d[1] - 4 * d[0] * d[2], Relation::not_equal);
    }
    // A quadratic whose Hessian is not negative definite has its largest value on the boundary too.
    const Polynomial f_xx = f_x.derivative(x), f_xy = f_x.derivative(y), f_yy = f_y.derivative(y);
    const Polynomial hessian = f_xx * f_yy - f_xy * f_xy;
    const Polynomial at_x = f_x.coefficient(x, 0).coefficient(y, 0), at_y = f_y.coefficient(x, 0).coefficient(y, 0);
    const Formula is_concave = Formula::atom(hessian, Relation::greater) && Formula::atom(f_xx, Relation::less);
    const Point top{f_xy * at_y - f_yy * at_x, f_xy * at_x - f_xx * at_y, hessian};
    return hessian.is_zero() ? Cases{boundary} : Cases{is_concave && at_point(block.body, *ellipse, top), boundary};
  }
  return std::nullopt;
}

}  // namespace thom
