// One quadratic inequality on an ellipsoid, in any dimension. By the S-lemma (Yakubovich 1971), f <= 0 wherever g >= 0
// exactly if f + t*g <= 0 everywhere for some multiplier t >= 0, provided that g > 0 somewhere. On the surface g = 0
// the multiplier may have either sign (Moré, "Generalizations of the trust region problem", 1993).
#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/tuning.hpp"
#include "tarski/rewrite/bounds.hpp"
#include "tarski/rewrite/structure/quadratic_form.hpp"

namespace thom {
namespace {

// A step of Bareiss's elimination. The entries after the pivot become the minors that have its row and column too.
PolynomialMatrix bordered(PolynomialMatrix matrix, std::size_t pivot, const Polynomial& previous_pivot) {
  for (std::size_t i = pivot + 1; i < matrix.size(); ++i) {
    for (std::size_t j = pivot + 1; j < matrix.size(); ++j) {
      const Polynomial product = matrix[pivot][pivot] * matrix[i][j] - matrix[i][pivot] * matrix[pivot][j];
      matrix[i][j] = exact_quotient(product, previous_pivot);
    }
  }
  return matrix;
}

// They end early after one that is zero.
std::vector<Polynomial> leading_minors(PolynomialMatrix matrix) {
  std::vector<Polynomial> minors{matrix[0][0]};
  for (std::size_t i = 1; i < matrix.size() && !minors.back().is_zero(); ++i) {
    matrix = bordered(std::move(matrix), i - 1, i > 1 ? minors[i - 2] : 1);
    minors.push_back(matrix[i][i]);
  }
  return minors;
}

// Those without the last row must not be the zero polynomial.
void add_principal_minors(const PolynomialMatrix& matrix, std::size_t first, const Polynomial& previous_pivot,
                          std::vector<Polynomial>& minors) {
  for (std::size_t i = first; i < matrix.size(); ++i) {
    minors.push_back(matrix[i][i]);
    add_principal_minors(bordered(matrix, i, previous_pivot), i + 1, matrix[i][i], minors);
  }
}

Formula all_are(std::span<const Polynomial> polynomials, Relation relation) {
  std::vector<Formula> atoms;
  for (const Polynomial& p : polynomials) atoms.push_back(Formula::atom(p, relation));
  return Formula::all_of(std::move(atoms));
}

// The matrix is semidefinite. Only where its quadratic part is singular does that take more than the leading minors.
Formula is_semidefinite(const PolynomialMatrix& matrix) {
  const std::vector<Polynomial> leading = leading_minors(matrix);
  std::vector<Polynomial> principal;
  add_principal_minors(matrix, 0, 1, principal);
  const std::span<const Polynomial> of_quadratic_part = std::span(leading).first(leading.size() - 1);
  return (all_are(of_quadratic_part, Relation::greater) && Formula::atom(leading.back(), Relation::greater_equal)) ||
         (Formula::atom(of_quadratic_part.back(), Relation::equal) && all_are(principal, Relation::greater_equal));
}

// A polynomial whose sign is opposite to that of the largest value of g, if g is known to be strictly concave.
std::optional<Polynomial> depth_of(const Polynomial& g, const Block& block) {
  const std::vector<Polynomial> minors = leading_minors(matrix_of_quadratic(-g, block.variables));
  const auto is_positive = [&](const Polynomial& minor) { return block.signs_of(minor) == Relation::greater; };
  if (minors.size() <= block.variables.size() || !std::all_of(minors.begin(), minors.end() - 1, is_positive)) return {};
  return minors.back();
}

// `region` compares g with zero.
std::optional<Cases> on_ellipsoid(const Polynomial& g, Relation region, const Inequality& goal, const Block& block) {
  if (region == Relation::greater && !goal.is_strict) return std::nullopt;
  const std::optional<Polynomial> depth = depth_of(g, block);
  if (!depth) return std::nullopt;

  // The matrices have none of the variables, so the name of the first serves for the multiplier.
  const Variable t = block.variables.front();
  PolynomialMatrix pencil = matrix_of_quadratic(-goal.polynomial, block.variables);
  const PolynomialMatrix of_region = matrix_of_quadratic(-g, block.variables);
  for (std::size_t i = 0; i < pencil.size(); ++i) {
    for (std::size_t j = 0; j < pencil.size(); ++j) pencil[i][j] += Polynomial(t) * of_region[i][j];
  }
  // The ellipsoid is compact, so f < 0 on it leaves room to make the matrix definite.
  Formula refutes = goal.is_strict ? is_semidefinite(pencil) : all_are(leading_minors(pencil), Relation::greater);
  if (region != Relation::equal)
    refutes = refutes && Formula::atom(Polynomial(t), goal.is_strict ? Relation::greater_equal : Relation::greater);
  std::vector<Formula> is_centre_alone{Formula::atom(*depth, Relation::equal), block.body};
  for (const Variable x : block.variables) is_centre_alone.push_back(Formula::atom(g.derivative(x), Relation::equal));
  return Cases{Formula::atom(*depth, Relation::less) && !Formula::exists({t}, refutes),
               Formula::all_of(std::move(is_centre_alone))};
}

}  // namespace

// exists x, y, z. g >= 0 and f > 0  ->  not exists t >= 0. the matrix of -f - t*g is semidefinite
std::optional<Cases> apply_s_lemma(const Block& block) {
  const std::vector<Formula> parts = conjuncts_of(block.body);
  const auto is_quadratic = [&](const Formula& part) {
    return part.is_atom() && degree_in(part.polynomial(), block.variables) <= 2;
  };
  if (block.variables.size() < 2 || block.variables.size() > tuned_count<"rewrite.most_ellipsoid_variables">() ||
      parts.size() != 2 || !std::ranges::all_of(parts, is_quadratic)) {
    return std::nullopt;
  }
  for (const std::size_t i : {0, 1}) {
    const std::optional<Inequality> goal = as_inequality(parts[1 - i]);
    for (const bool negates : {false, true}) {
      const Polynomial g = negates ? -parts[i].polynomial() : parts[i].polynomial();
      const Relation region = negates ? mirrored(parts[i].relation()) : parts[i].relation();
      if (!goal || admits(region, Sign::negative)) continue;
      if (std::optional<Cases> cases = on_ellipsoid(g, region, *goal, block)) return cases;
    }
  }
  return std::nullopt;
}

}  // namespace thom
