#include "tarski/rewrite/structure/quadratic_form.hpp"

namespace thom {

Polynomial at_origin(Polynomial p, std::span<const Variable> variables) {
  for (const Variable x : variables) p = p.coefficient(x, 0);
  return p;
}

PolynomialMatrix matrix_of_quadratic(const Polynomial& p, std::span<const Variable> variables) {
  const std::size_t n = variables.size();
  PolynomialMatrix matrix(n + 1, std::vector<Polynomial>(n + 1));
  for (std::size_t i = 0; i < n; ++i) {
    const Polynomial slope = p.derivative(variables[i]);
    for (std::size_t j = 0; j < n; ++j) matrix[i][j] = slope.derivative(variables[j]);
    matrix[i][n] = matrix[n][i] = at_origin(slope, variables);
  }
  matrix[n][n] = 2 * at_origin(p, variables);
  return matrix;
}

}  // namespace thom
