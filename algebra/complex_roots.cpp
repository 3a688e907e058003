#include "algebra/complex_roots.hpp"

#include "algebra/polynomial_data.hpp"
#include "runtime/effort.hpp"

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arf.h>
#else
#include <arb_fmpz_poly.h>
#endif

namespace thom {

std::vector<ComplexRational> approximate_complex_roots(const Univariate& p, long bits) {
  const long degree = std::ssize(p) - 1;
  charge_estimate(1000 * static_cast<double>(degree * degree) * multiplication_work(bits, bits));
  std::vector<ComplexRational> result(degree);
  // FLINT only reads the coefficients.
  const fmpz_poly_struct view{const_cast<fmpz*>(p.front().raw()), degree + 1, degree + 1};
  acb_ptr roots = _acb_vec_init(degree);
  arb_fmpz_poly_complex_roots(roots, &view, 0, bits);
  for (long i = 0; i < degree; ++i) {
    arf_get_fmpq(raw(result[i].real), arb_midref(acb_realref(roots + i)));
    arf_get_fmpq(raw(result[i].imaginary), arb_midref(acb_imagref(roots + i)));
  }
  _acb_vec_clear(roots, degree);
  return result;
}

}  // namespace thom
