#include "algebra/taylor_shift.hpp"

#include "algebra/effort.hpp"
#include "algebra/polynomial_data.hpp"

namespace thom {

void shift_by(Univariate& p, const Integer& amount) {
  for (long done = 0; done + 1 < std::ssize(p); ++done) {
    charge_estimate(static_cast<double>(std::ssize(p) - done) * multiplication_work(p[done].bits(), amount.bits()));
    for (long i = std::ssize(p) - 2; i >= done; --i) fmpz_addmul(p[i].raw(), p[i + 1].raw(), amount.raw());
  }
}

}  // namespace thom
