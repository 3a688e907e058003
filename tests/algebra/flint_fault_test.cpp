// The linker sends calls of FLINT's factoriser through the wrapper below, which can make it abort.
#include <gtest/gtest.h>

#include <utility>

#include "algebra/factor.hpp"
#include "algebra/flint.hpp"

namespace {

bool aborts_next_time = false;

}  // namespace

extern "C" int __real_fmpz_mpoly_factor(void* factors, const void* p, const void* context);
extern "C" int __wrap_fmpz_mpoly_factor(void* factors, const void* p, const void* context) {
  if (std::exchange(aborts_next_time, false)) flint_abort();
  return __real_fmpz_mpoly_factor(factors, p, context);
}

namespace thom {
namespace {

TEST(Polynomial, FactoringSurvivesAnAbortOfFlintsDefaultMethod) {
  if (__FLINT_RELEASE >= 30200) GTEST_SKIP() << "this FLINT needs no fallback";
  const Polynomial x(variable_at(0)), y(variable_at(1)), first = x * y + 1, second = y * y + x * x * x - 2;
  aborts_next_time = true;
  const std::vector<Factor> factors = factor(first * second * second).factors;
  EXPECT_FALSE(aborts_next_time);
  ASSERT_EQ(factors.size(), 2);
  EXPECT_TRUE(factors[0].base == first && factors[0].multiplicity == 1);
  EXPECT_TRUE(factors[1].base == second && factors[1].multiplicity == 2);
}

}  // namespace
}  // namespace thom
