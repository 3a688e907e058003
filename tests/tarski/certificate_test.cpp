#include <gtest/gtest.h>

#include "tarski/certificate/certify.hpp"
#include "tarski/certificate/one_variable.hpp"
#include "tarski/certificate/sum_of_squares.hpp"
#include "tarski/search/satisfy.hpp"
#include "tests/projection/dice.hpp"

namespace thom::certificate_test {
namespace {

using End = CertificateSearch::End;
using enum Relation;

const Variable vx = variable_at(0);
const Polynomial x(vx), y(variable_at(1)), z(variable_at(2)), w(variable_at(3));

bool is_refuted(const ConstraintSystem& system, long degree = 10) {
  const std::optional<Certificate> certificate = certify(system, degree).certificate;
  return certificate && !find_flaw(*certificate);
}

bool has_solution(const ConstraintSystem& system) {
  Formula all;
  for (const auto& [p, relation] : system) all = all && Formula::atom(p, relation);
  return is_satisfiable(all);
}

Relation random_relation(Dice& dice) {
  return std::array{
      greater, greater, greater_equal, greater_equal, greater_equal, equal, not_equal}[dice.between(0, 6)];
}

TEST(Certify, ByLinearProgramming) {
  EXPECT_TRUE(is_refuted({{1 - x * x - y * y, greater}, {x * y - 1, greater}}));
  EXPECT_TRUE(is_refuted({{x * y, not_equal}, {x, equal}}));
  EXPECT_TRUE(is_refuted({{-1, greater_equal}}));
}

TEST(Certify, BySemidefiniteProgramming) {
  EXPECT_TRUE(is_refuted({{y * x * x + z * x + w, equal}, {4 * y * w - z * z, greater}}));
  EXPECT_TRUE(is_refuted({{-pow(3 * x - 5 * y + 7, 2) - pow(x * y - 11, 2) - 1, greater_equal}}));
}

TEST(Certify, MotzkinsPolynomialNeedsAMultiplier) {
  const ConstraintSystem system{{3 * x * x * y * y - pow(x, 4) * y * y - x * x * pow(y, 4) - 1, greater}};
  const CertificateSearch too_low = certify(system, 7);
  EXPECT_EQ(too_low.end, End::degree_limit);
  EXPECT_EQ(too_low.degree, 7);
  EXPECT_TRUE(is_refuted(system, 8));
}

TEST(Certify, SaysWhenThereIsASolution) { EXPECT_EQ(certify({{x * y - 1, greater}}, 4).end, End::satisfiable); }

TEST(Certify, IsCompleteForLinearSystems) {
  EXPECT_TRUE(is_refuted({{x - y, greater_equal}, {y - z, greater_equal}, {z - x, equal}, {x - y, not_equal}}));
  Dice dice(9);
  int refuted = 0;
  for (int round = 0; round < 400; ++round) {
    ConstraintSystem system;
    for (int i = 0; i < 6; ++i) {
      const Polynomial p = dice.between(-1, 1) * x + dice.between(-1, 1) * y + dice.between(-1, 1) * dice.between(0, 1);
      if (!p.is_constant()) system.push_back({p, random_relation(dice)});
    }
    ASSERT_NE(is_refuted(system), has_solution(system)) << "round " << round;
    refuted += !has_solution(system);
  }
  EXPECT_GT(refuted, 100);
}

// Shared and repeated factors make the constraints touch at irrational points.
TEST(Certify, IsCompleteInOneVariable) {
  Dice dice(10);
  int refuted = 0;
  for (int round = 0; round < 300; ++round) {
    const Polynomial shared = round % 2 == 0 ? x * x - 2 : dice.polynomial({3}, 3);
    ConstraintSystem system;
    for (int i = 0; i < 3; ++i) {
      const Polynomial p = dice.polynomial({3}, 3) * pow(shared, dice.between(0, 2));
      if (!p.is_constant()) system.push_back({p, random_relation(dice)});
    }
    if (system.empty()) continue;
    const std::optional<Certificate> certificate = refute_in_one_variable(system);
    ASSERT_NE(certificate.has_value(), has_solution(system)) << "round " << round;
    if (!certificate) continue;
    ASSERT_EQ(find_flaw(*certificate), std::nullopt) << "round " << round;
    ++refuted;
  }
  EXPECT_GT(refuted, 50);
}

TEST(Certify, SumsOfSquaresInOneVariable) {
  for (const Polynomial& p :
       {pow(x * x - 2, 2) * 1000000 + 1, pow(x - 50, 6) + x * x, pow(x - 1, 2) * (3 * x * x + 5 * x + 3)}) {
    Certificate certificate{{{-p, greater}}, {0}, {}, {}};
    for (const auto& [weight, base] : sum_of_squares(p, vx)) certificate.squares.push_back({weight, base, {}});
    EXPECT_EQ(find_flaw(certificate), std::nullopt);
  }
}

TEST(Verify, RejectsFalseProofs) {
  // (1 - x^2) + (x - 2)^2 + 4 * (x - 2) + 3 = 0
  const Certificate sound{
      {{1 - x * x, greater}, {x - 2, greater_equal}}, {0}, {{1, x - 2, {}}, {4, 1, {1}}, {3, 1, {}}}, {}};
  EXPECT_EQ(find_flaw(sound), std::nullopt);
  const auto flaw_after = [&](const std::function<void(Certificate&)>& change) {
    Certificate changed = sound;
    change(changed);
    return find_flaw(changed).value_or("none");
  };
  EXPECT_EQ(flaw_after([](Certificate& c) { c.squares[0].base = x - 3; }), "the terms do not add up to zero");
  EXPECT_EQ(flaw_after([](Certificate& c) {
              c.squares.insert(c.squares.end(), {{1, x, {}}, {-1, x, {}}});
            }),
            "a square has the negative weight -1");
  EXPECT_EQ(flaw_after([](Certificate& c) { c.system.pop_back(); }), "constraint 1 is not in the system");
  EXPECT_EQ(flaw_after([](Certificate& c) { c.system[0].relation = greater_equal; }), "constraint 0 is not strict");
  EXPECT_EQ(flaw_after([](Certificate& c) { c.system[1].relation = not_equal; }), "constraint 1 is not an inequality");
  EXPECT_EQ(flaw_after([](Certificate& c) { c.multiples.push_back({0, 1, 1}); }), "constraint 1 is not an equation");
  EXPECT_EQ(flaw_after([](Certificate& c) { c.system[0].relation = not_equal; }), "the terms do not add up to zero");
}

}  // namespace
}  // namespace thom::certificate_test
