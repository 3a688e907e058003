#include "algebra/null_space.hpp"

#include "algebra/effort.hpp"
#include "algebra/flint.hpp"

#include <flint/fmpz_mat.h>

namespace thom {

std::vector<IntegerVector> null_space(const std::vector<IntegerVector>& rows, std::size_t length) {
  const auto height = static_cast<slong>(rows.size()), width = static_cast<slong>(length);
  charge(2000 + 10 * height * width * width);
  fmpz_mat_t matrix, kernel;
  fmpz_mat_init(matrix, height + 1, width);
  fmpz_mat_init(kernel, width, width);
  for (slong i = 0; i < height; ++i) {
    for (slong j = 0; j < width; ++j) fmpz_set(fmpz_mat_entry(matrix, i, j), rows[i][j].raw());
  }
  std::vector<IntegerVector> basis(fmpz_mat_nullspace(kernel, matrix), IntegerVector(length));
  for (slong k = 0; k < basis.size(); ++k) {
    for (slong j = 0; j < width; ++j) fmpz_set(basis[k][j].raw(), fmpz_mat_entry(kernel, j, k));
  }
  fmpz_mat_clear(kernel);
  fmpz_mat_clear(matrix);
  return basis;
}

}  // namespace thom
