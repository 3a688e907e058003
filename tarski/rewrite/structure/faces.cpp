// A quadratic function on a polytope is largest at a point that is the only critical point on the span of some face:
// take a maximum on a face of least dimension, where the Hessian must be negative definite, or else the function would
// not fall along some line, which leads to a smaller face. On the orthant this gives the test of copositivity by
// Cottle, Habetler and Lemke (1970).
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/polyhedra/cone.hpp"
#include "tarski/polyhedra/polyhedron.hpp"
#include "tarski/rewrite/bounds.hpp"
#include "tarski/rewrite/structure/quadratic_form.hpp"

namespace thom {
namespace {

using polyhedra::Vector;

// The span of a face, with the variables that are left as coordinates. Everything is known up to positive factors.
struct Face {
  std::vector<Variable> variables;
  Polynomial objective;
  std::vector<Polynomial> sides;  // not negative on the polytope; their coefficients in the variables are numbers

  // Where a side is zero. Nothing if it is parallel to the face.
  std::optional<Face> cut_by(const Polynomial& side) const {
    const auto x = std::ranges::find_if(variables, [&](Variable y) { return side.contains(y); });
    if (x == variables.end()) return std::nullopt;
    const bool rises = side.coefficient(*x, 1).leading_integer().sign() == Sign::positive;
    const std::vector<Polynomial> c = (rises ? side : -side).coefficients(*x);
    Face face{variables, objective.substituted(*x, -c[0], c[1]), sides};
    std::erase(face.variables, *x);
    for (Polynomial& other : face.sides) other = other.substituted(*x, -c[0], c[1]);
    return face;
  }

  Vector normal_of(const Polynomial& side) const {
    Vector normal;
    for (const Variable x : variables) normal.push_back(side.coefficient(x, 1).constant_term());
    return normal;
  }

  bool is_bounded() const {
    polyhedra::Cone recession(variables.size());
    for (const Polynomial& side : sides) recession.add(normal_of(side));
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const Vector axis = polyhedra::unit_vector(variables.size(), i);
      if (recession.ray_below(axis) || recession.ray_below(polyhedra::negated(axis))) return false;
    }
    return true;
  }
};

// The critical point is numerators / denominator, and the objective has the sign of `value` there, if the denominator
// is positive. It is so wherever the Hessian is negative definite.
struct CriticalPoint {
  std::vector<Polynomial> numerators;
  Polynomial denominator, value;
};

// By fraction-free Gauss-Jordan elimination on the matrix of the form -2 * objective. Its pivots are the leading
// principal minors, so there is nothing to find if one of them is never positive.
std::optional<CriticalPoint> critical_point(const Face& face) {
  const std::size_t size = face.variables.size();
  PolynomialMatrix matrix = matrix_of_quadratic(-face.objective, face.variables);
  Polynomial minor = 1;
  for (std::size_t k = 0; k < size; ++k) {
    const Polynomial pivot = matrix[k][k];
    if (pivot.is_constant() && pivot.leading_integer().sign() != Sign::positive) return std::nullopt;
    for (std::size_t i = 0; i <= size; ++i) {
      for (std::size_t j = k + 1; j <= size && i != k; ++j) {
        matrix[i][j] = exact_quotient(pivot * matrix[i][j] - matrix[i][k] * matrix[k][j], minor);
      }
    }
    minor = pivot;
  }
  CriticalPoint point{{}, minor, -matrix[size][size]};
  for (std::size_t i = 0; i < size; ++i) point.numerators.push_back(-matrix[i][size]);
  return point;
}

// The faces of this one that lie on no further side before `first_side`. Says whether they are few enough.
bool collect_faces(const Face& face, std::size_t first_side, std::vector<Face>& faces) {
  const auto is_violated = [](const Polynomial& side) { return Formula::atom(side, Relation::less).is_true(); };
  if (std::ranges::any_of(face.sides, is_violated)) return true;
  if (std::ssize(faces) >= tuned_count<"rewrite.most_faces">()) return false;
  faces.push_back(face);
  for (std::size_t i = first_side; i < face.sides.size(); ++i) {
    const std::optional<Face> smaller = face.cut_by(face.sides[i]);
    if (smaller && !collect_faces(*smaller, i + 1, faces)) return false;
  }
  return true;
}

// With t^degree for each term of lower degree in the variables.
Polynomial homogenised(const Polynomial& p, long degree, const std::vector<Variable>& variables, Variable t) {
  std::vector<Term> terms = p.terms();
  for (Term& term : terms) {
    const long own = degree_in(Polynomial::from_terms({&term, 1}), variables);
    if (own < degree) term.powers.push_back({t, degree - own});
  }
  return Polynomial::from_terms(terms);
}

// A strict inequality holds on a polyhedron that is not empty if its form holds on the closed cone over it. Where the
// sides of a pointed cone add up to 1, there is a polytope.
std::optional<Face> slice_of_cone(const Face& whole, Variable t) {
  Face cone{whole.variables, homogenised(whole.objective, 2, whole.variables, t), {Polynomial(t)}};
  cone.variables.push_back(t);
  for (const Polynomial& side : whole.sides) cone.sides.push_back(homogenised(side, 1, whole.variables, t));
  return cone.cut_by(Polynomial::sum(cone.sides) - 1);
}

}  // namespace

// exists x, y. A(x, y) >= b and q(x, y) > 0, of degree 2  ->  the same at the critical point of q on each face
std::optional<Cases> test_faces(const Block& block) {
  if (block.variables.size() < 2) return std::nullopt;
  Face whole{block.variables};
  std::optional<Inequality> goal;
  polyhedra::Polyhedron numeric;
  bool is_closed = true;
  for (const Formula& part : conjuncts_of(block.body)) {
    const std::optional<Inequality> own = as_inequality(part);
    const long degree = own ? degree_in(own->polynomial, block.variables) : 0;
    if (degree == 2 && !goal) {
      goal = own;
      whole.objective = own->polynomial;
      continue;
    }
    const auto has_numeric_slope = [&](Variable x) { return own->polynomial.coefficient(x, 1).is_constant(); };
    if (degree != 1 || !std::ranges::all_of(block.variables, has_numeric_slope)) return std::nullopt;
    whole.sides.push_back(own->polynomial);
    is_closed &= !own->is_strict;
    if (!at_origin(own->polynomial, whole.variables).is_constant()) continue;
    Vector form = whole.normal_of(own->polynomial);
    form.insert(form.begin(), own->polynomial.constant_term());
    numeric.push_back({std::move(form), own->relation()});
  }
  if (!goal) return std::nullopt;
  std::optional<Face> polytope = whole;
  const bool is_sliced = !is_closed || !whole.is_bounded();
  if (is_sliced) {
    if (!goal->is_strict || numeric.size() < whole.sides.size()) return std::nullopt;
    if (polyhedra::is_empty(numeric)) return Cases{};
    polytope = slice_of_cone(whole, first_unused_variable(block.body));
    if (!polytope || !polytope->is_bounded()) return std::nullopt;
  }
  std::vector<Face> faces;
  if (!collect_faces(*polytope, 0, faces)) return std::nullopt;
  std::ranges::stable_sort(faces, {}, [](const Face& face) { return face.variables.size(); });
  Cases cases;
  for (const Face& face : faces) {
    const std::optional<CriticalPoint> point = critical_point(face);
    if (!point) continue;
    std::vector<Formula> atoms{Formula::atom(point->value, goal->relation())};
    // On a slice the sides add up to the denominator, and if they are all zero then so is the value.
    if (!is_sliced) atoms.push_back(Formula::atom(point->denominator, Relation::greater));
    for (const Polynomial& side : face.sides) {
      Polynomial there = at_origin(side, face.variables) * point->denominator;
      const Vector normal = face.normal_of(side);
      for (std::size_t i = 0; i < normal.size(); ++i) there += point->numerators[i] * normal[i];
      atoms.push_back(Formula::atom(there, Relation::greater_equal));
    }
    cases.push_back(Formula::all_of(std::move(atoms)));
  }
  return cases;
}

}  // namespace thom
