#include "lifting/solutions.hpp"

#include <algorithm>

#include "algebra/factor.hpp"
#include "lifting/root.hpp"
#include "lifting/sign_determination.hpp"
#include "projection/subresultants.hpp"

namespace thom {
namespace {

using Solutions = std::vector<TriangularSolution>;

// Finds every rational root of a polynomial in one variable, without factoring it.
Real rational_if_simple(const Real& root, const Polynomial& p) {
  root.refine(2 * p.leading_integer().bits() + 32);
  if (root.rational() != nullptr) return root;
  const Real candidate = simplest_between(root.lower(), root.upper());
  return compare(root, candidate) == 0 ? candidate : root;
}

// The multiplicity spares the zero tests that would be hardest, those among close roots.
std::vector<Sign> code_of(const Polynomial& p, long multiplicity, const SamplePoint& point) {
  const Variable x = p.main_variable();
  std::vector<Sign> code;
  for (Polynomial derivative = p.derivative(x); !derivative.is_zero();
       derivative = derivative.derivative(x).primitive()) {
    const long order = std::ssize(code) + 1;
    code.push_back(order < multiplicity    ? Sign::zero
                   : order == multiplicity ? nonzero_sign_at(derivative, tower_of(point))
                                           : sign_at(derivative, point));
  }
  return code;
}

// Both add the solutions above a partial one, and say whether they are finitely many.
bool extend(std::span<const Polynomial> rest, SamplePoint& point, const TriangularSolution& partial, Solutions& found) {
  if (rest.empty()) {
    found.push_back(partial);
    return true;
  }
  const Variable x = rest[0].main_variable();
  const std::optional<std::vector<FibreRoot>> roots = roots_over(rest[0], x, point);
  if (!roots) return false;
  for (const FibreRoot& root : *roots) {
    TriangularSolution longer = partial;
    longer.values.push_back(rational_if_simple(root.value, rest[0]));
    point.push(x, longer.values.back());
    longer.coordinates.push_back({code_of(rest[0], root.multiplicity, point), root.multiplicity});
    if (!extend(rest.subspan(1), point, longer, found)) return false;
    point.pop();
  }
  return true;
}

bool extend(std::span<const Polynomial> rest, const CodedPoint& point, const TriangularSolution& partial,
            Solutions& found) {
  if (rest.empty()) {
    found.push_back(partial);
    return true;
  }
  const Variable x = rest[0].main_variable();
  Polynomial p = rest[0];
  while (!p.is_zero() && point.sign(p.leading_coefficient(x)) == Sign::zero) p = p.reductum(x);
  if (!p.contains(x)) return !p.is_zero();
  const auto roots = std::make_shared<CodedRoots>(p, x, point);
  for (std::size_t i = 0; i < roots->size(); ++i) {
    std::vector<Sign> code = roots->code(i);
    const long multiplicity =
        1 + std::ranges::find_if(code, [](Sign sign) { return sign != Sign::zero; }) - code.begin();
    code.resize(rest[0].degree(x), Sign::zero);
    TriangularSolution longer = partial;
    longer.coordinates.push_back({std::move(code), multiplicity});
    if (!extend(rest.subspan(1), CodedPoint(roots, i), longer, found)) return false;
  }
  return true;
}

template <class Point>
std::optional<Solutions> solve_from(Point origin, std::span<const Polynomial> system) {
  Solutions found;
  if (!extend(system, origin, {}, found)) return std::nullopt;
  return found;
}

Polynomial squarefree_part(const Polynomial& p) {
  Polynomial product = p.is_zero() ? 0 : 1;
  for (const Factor& part : squarefree_factor(p).factors) product *= part.base;
  return product;
}

}  // namespace

long TriangularSolution::multiplicity() const {
  long product = 1;
  for (const CodedCoordinate& coordinate : coordinates) product *= coordinate.multiplicity;
  return product;
}

std::optional<Solutions> solve_by_isolation(std::span<const Polynomial> system) {
  return solve_from(SamplePoint(), system);
}

std::optional<Solutions> solve_by_sign_determination(std::span<const Polynomial> system) {
  return solve_from(CodedPoint(), system);
}

// The resultant vanishes below every common point, but also where both leading coefficients do, so each candidate
// is tested. Curves without a common component do not both contain a vertical line.
CurveIntersection intersect_curves(const Polynomial& f, const Polynomial& g, Variable x, Variable y) {
  const Polynomial common = gcd(f, g);
  CurveIntersection result{squarefree_part(common), {}};
  if (f.is_zero() || g.is_zero()) return result;
  Polynomial lower = squarefree_part(exact_quotient(f, common)), higher = squarefree_part(exact_quotient(g, common));
  if (lower.degree(y) > higher.degree(y)) std::swap(lower, higher);
  SamplePoint point;
  const std::vector<FibreRoot> abscissas =
      roots_over(resultant(lower, higher, y), x, point).value_or(std::vector<FibreRoot>());
  for (const FibreRoot& abscissa : abscissas) {
    point.push(x, abscissa.value);
    std::optional<std::vector<FibreRoot>> ordinates = roots_over(lower, y, point);
    if (!ordinates) ordinates = roots_over(higher, y, point);
    for (const FibreRoot& ordinate : ordinates.value_or(std::vector<FibreRoot>())) {
      point.push(y, ordinate.value);
      if (sign_at(higher, point) == Sign::zero && sign_at(result.shared, point) != Sign::zero) {
        result.points.push_back(point);
      }
      point.pop();
    }
    point.pop();
  }
  return result;
}

}  // namespace thom
