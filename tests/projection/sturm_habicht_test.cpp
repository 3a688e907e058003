#include "projection/sturm_habicht.hpp"

#include <gtest/gtest.h>

#include "algebra/univariate.hpp"
#include "projection/cofactors.hpp"
#include "projection/subresultants.hpp"
#include "tests/projection/dice.hpp"

namespace thom::sturm_habicht_test {
namespace {

const Variable vx = variable_at(0);
const Polynomial x(vx), p(variable_at(1)), q(variable_at(2)), r(variable_at(3));

TEST(SturmHabicht, SequenceOfTheQuartic) {
  const Polynomial f = pow(x, 4) + p * x * x + q * x + r;
  const std::vector<Polynomial> expected{16 * pow(p, 4) * r - 4 * pow(p, 3) * q * q - 128 * p * p * r * r +
                                             144 * p * q * q * r - 27 * pow(q, 4) + 256 * pow(r, 3),
                                         -4 * ((2 * pow(p, 3) - 8 * p * r + 9 * q * q) * x + p * p * q + 12 * q * r),
                                         -4 * (2 * p * x * x + 3 * q * x + 4 * r), 4 * pow(x, 3) + 2 * p * x + q, f};
  EXPECT_EQ(sturm_habicht_sequence(f, 1, vx), expected);
  const std::vector<Polynomial> defective = sturm_habicht_sequence(pow(x, 4) + q * x + r, 1, vx);
  for (std::size_t j = 0; j < expected.size(); ++j) EXPECT_EQ(defective[j], expected[j].substituted(variable_at(1), 0));
  EXPECT_EQ(defective[0], 256 * pow(r, 3) - 27 * pow(q, 4));
}

// The ends are not roots of f.
long query_by_remainders(const Polynomial& f, const Polynomial& g, const Rational& low, const Rational& high) {
  std::vector<Polynomial> sequence{f, f.derivative(vx) * g};
  while (!sequence.back().is_zero()) {
    const Polynomial &a = sequence[sequence.size() - 2], &b = sequence.back();
    const Polynomial positive_b = b.leading_integer().sign() == Sign::positive ? b : -b;
    sequence.push_back(-pseudo_remainder(a, positive_b, vx).primitive());
  }
  const auto variations = [&](const Rational& at) {
    long count = 0;
    Sign last = Sign::zero;
    for (const Polynomial& member : sequence) {
      const Sign sign = member.evaluated([&](Variable) { return at; }).sign();
      if (sign != Sign::zero) count += std::exchange(last, sign) == -sign;
    }
    return count;
  };
  return variations(low) - variations(high);
}

// The form is built from Newton's sums, and diagonalised by congruences.
long signature_of_hermite_form(const Polynomial& f, const Polynomial& g) {
  const Univariate a = to_univariate(f), b = to_univariate(g);
  const long n = std::ssize(a) - 1;
  std::vector<Rational> sums{n};
  for (long k = 1; k < 2 * n + std::ssize(b); ++k) {
    Rational sum = k <= n ? a[n - k] * k : 0;
    for (long i = 1; i <= std::min(k - 1, n); ++i) sum.add_product(a[n - i], sums[k - i]);
    sums.push_back(-sum / a[n]);
  }
  std::vector<std::vector<Rational>> form(n, std::vector<Rational>(n));
  for (long i = 0; i < n * n; ++i) {
    for (long k = 0; k < std::ssize(b); ++k) form[i / n][i % n].add_product(b[k], sums[i / n + i % n + k]);
  }
  const auto add_line = [&](long to, long from, const Rational& factor) {
    for (long k = 0; k < n; ++k) form[to][k] += factor * form[from][k];
    for (long k = 0; k < n; ++k) form[k][to] += factor * form[k][from];
  };
  long signature = 0;
  for (long i = 0; i < n; ++i) {
    for (long j = i + 1; j < n; ++j) {
      while (form[i][i].is_zero() && !form[i][j].is_zero()) add_line(i, j, 1);
    }
    if (form[i][i].is_zero()) continue;
    for (long j = i + 1; j < n; ++j) add_line(j, i, -form[j][i] / form[i][i]);
    signature += to_int(form[i][i].sign());
  }
  return signature;
}

TEST(SturmHabicht, QueriesAgreeWithRemaindersAndWithHermite) {
  Dice dice(4);
  const OpenInterval::End low{-8, 7}, high{12, 11};
  const Rational far = 1'000'000;
  for (int round = 0; round < 250; ++round) {
    const Polynomial common = round % 3 == 0 ? dice.polynomial({2}, 2) : 1;
    const Polynomial f = dice.polynomial({7}, dice.between(2, 5), 2) * pow(common, dice.between(1, 2));
    const Polynomial g = round % 4 == 0 ? 1 : dice.polynomial({4}, 2) * pow(common, dice.between(0, 1));
    if (f.is_constant() || (f.leading_integer().to_long() % 7 == 0) || (f.leading_integer().to_long() % 11 == 0)) {
      continue;
    }
    SCOPED_TRACE(round);
    ASSERT_EQ(tarski_query(f, g, vx), query_by_remainders(f, g, -far, far));
    ASSERT_EQ(tarski_query(f, g, vx), signature_of_hermite_form(f, g));
    ASSERT_EQ(tarski_query(f, g, vx, {low, high}), query_by_remainders(f, g, {-8, 7}, {12, 11}));
    ASSERT_EQ(tarski_query(f, g, vx, {low, {}}), query_by_remainders(f, g, {-8, 7}, far));
    ASSERT_EQ(tarski_query(f, g, vx, {{}, high}), query_by_remainders(f, g, -far, {12, 11}));
  }
}

TEST(SturmHabicht, RootsAtTheEndsAreNotCounted) {
  EXPECT_EQ(tarski_query(x * pow(x - 1, 2) * pow(x + 1, 3), 1, vx, {{{-1}}, {{1}}}), 1);
}

TEST(Cofactors, GiveEachSubresultantWithTheLeastDegrees) {
  Dice dice(5);
  for (int round = 0; round < 200; ++round) {
    const Polynomial f = dice.polynomial({5, 1}, 3), g = dice.polynomial({5, 1}, 3);
    for (const Polynomial& member : subresultants(f, g, vx)) {
      const auto [u, v] = bezout_cofactors(member, f, g, vx);
      ASSERT_EQ(u * f + v * g, member);
      ASSERT_LT(u.degree(vx), g.degree(vx) - member.degree(vx));
      ASSERT_LT(v.degree(vx), f.degree(vx) - member.degree(vx));
    }
  }
  EXPECT_EQ(bezout_cofactors(p * p, p, x * x + 1, vx).u, p);
}

}  // namespace
}  // namespace thom::sturm_habicht_test
