// Single cells and stacks, checked by evaluating their polynomials at other points.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "algebra/text.hpp"
#include "lifting/stack.hpp"
#include "tests/projection/dice.hpp"

namespace thom {
namespace {

// Irreducible polynomials in three variables; some are nullified where the lower two are small integers.
std::vector<Polynomial> random_surfaces(Dice& dice, Projector& projector) {
  const Polynomial u = Polynomial(variable_at(0)) - dice.between(0, 1), v = Polynomial(variable_at(1));
  std::set<Polynomial> surfaces;
  for (int i = 0; i < 2; ++i) {
    const Polynomial p = dice.between(0, 3) == 0 ? u * dice.polynomial({0, 0, 2}, 2) + v * dice.polynomial({0, 0, 1}, 2)
                                                 : dice.polynomial({1, 1, 2}, 4);
    for (const Polynomial& factor : projector.factors(p)) surfaces.insert(factor);
  }
  return {surfaces.begin(), surfaces.end()};
}

// The interval's root of this index over another point; the test fails if it has gone.
Real root_over(const IndexedRoot& root, const SamplePoint& point) {
  return roots_over(root.polynomial, root.polynomial.main_variable(), point).value().at(root.index).value;
}

// A rational anywhere between the ends, often close to one of them.
Rational random_between(const std::optional<Real>& low, const std::optional<Real>& high, Dice& dice) {
  Real inner = simple_rational_between(low ? &*low : nullptr, high ? &*high : nullptr);
  const bool goes_up = dice.between(0, 1) == 0;
  const std::optional<Real>& end = goes_up ? high : low;
  if (!end) return *inner.rational() + Rational(dice.between(0, 40) * (goes_up ? 1 : -1), 3);
  for (long steps = dice.between(0, 6); steps > 0; --steps) {
    inner = goes_up ? simple_rational_between(&inner, &*end) : simple_rational_between(&*end, &inner);
  }
  return *inner.rational();
}

TEST(SingleCell, ProjectIntervalKeepsAllSignsThroughoutTheCell) {
  int sections = 0, nullified = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    Projector projector;
    const std::vector<Polynomial> surfaces = random_surfaces(dice, projector);
    SamplePoint sample;
    for (int i = 0; i < 3; ++i) sample.push(variable_at(i), Rational(dice.between(-1, 2), dice.between(1, 2)));

    Requirements needed;
    for (const Polynomial& p : surfaces) {
      needed.add_irreducible(p, Invariance::sign);
      nullified += roots_of_irreducible(p, sample) ? 0 : 1;
    }
    std::vector<CellInterval> cell(3);
    for (int i = 3; i-- > 0;) {
      Fibre fibre(variable_at(i), sample);
      cell[i] = interval_around(sample.coordinates()[i].value, needed, fibre, projector);
      needed = project_interval(cell[i], fibre, projector);
      sections += cell[i].is_section ? 1 : 0;
    }
    ASSERT_TRUE(needed.empty());

    for (int trial = 0; trial < 8; ++trial) {
      SamplePoint other;
      for (const CellInterval& interval : cell) {
        std::optional<Real> low, high;
        if (interval.lower) low = root_over(*interval.lower, other);
        if (interval.upper) high = root_over(*interval.upper, other);
        ASSERT_TRUE(interval.is_section || !low || !high || compare(*low, *high) < 0) << "seed " << seed;
        other.push(variable_at(other.coordinates().size()),
                   interval.is_section ? *low : random_between(low, high, dice));
      }
      for (const Polynomial& p : surfaces) {
        ASSERT_EQ(sign_at(p, other), sign_at(p, sample)) << "seed " << seed << ": " << trace_text(p);
      }
    }
  }
  EXPECT_GT(sections, 100);
  EXPECT_GT(nullified, 5);
}

// The signs of the polynomials on the cells above a point, as nested brackets.
std::string signs_above(SamplePoint& point, const Projection& projection, const std::vector<Polynomial>& polynomials,
                        Projector& projector) {
  std::string text;
  if (point.coordinates().size() == projection.levels.size()) {
    for (const Polynomial& p : polynomials) text += trace_text(sign_at(p, point));
    return text;
  }
  Fibre fibre(variable_at(point.coordinates().size()), point);
  const Stack stack = build_stack(projection, fibre, Base::point, projector);
  for (std::size_t cell = 0; cell < stack.size(); ++cell) {
    point.push(fibre.variable(), stack.sample(cell));
    text += "(" + signs_above(point, projection, polynomials, projector) + ")";
    point.pop();
  }
  return text;
}

TEST(Stacks, BuildStackGivesTheSameCellsOverAllPointsOfASector) {
  using enum ProjectionOperator;
  for (unsigned seed = 0; seed < 60; ++seed) {
    Dice dice(seed);
    Projector projector;
    const std::vector<Polynomial> surfaces = random_surfaces(dice, projector);
    const Projection projection = project(surfaces, 3, std::array{hong, mccallum, lazard}[seed % 3], projector);
    SamplePoint point;
    Fibre line(variable_at(0), point);
    const Stack stack = build_stack(projection, line, Base::point, projector);
    const auto cylinder_over = [&](const Real& value) {
      SamplePoint base;
      base.push(variable_at(0), value);
      return signs_above(base, projection, surfaces, projector);
    };
    const std::size_t sector = dice.between(0, std::ssize(stack.sections));
    std::optional<Real> low, high;
    if (sector > 0) low = stack.sections[sector - 1].value;
    if (sector < stack.sections.size()) high = stack.sections[sector].value;
    EXPECT_EQ(cylinder_over(stack.sample(2 * sector)), cylinder_over(random_between(low, high, dice)))
        << "seed " << seed;
  }
}

TEST(Stacks, BuildStackTreatsANullifiedPolynomialAsItsOperatorDemands) {
  const Polynomial a(variable_at(0)), b(variable_at(1)), c(variable_at(2));
  const Polynomial p = a * (c - 1) + b * (c - 2);
  SamplePoint origin;
  origin.push(variable_at(0), Real());
  origin.push(variable_at(1), Real());
  const auto sections = [&](ProjectionOperator kind, Base base) {
    Projector projector;
    Fibre fibre(variable_at(2), origin);
    const Projection projection{kind, {{}, {}, {{{p, true, false}}}}};
    std::vector<Rational> values;
    for (const Section& section : build_stack(projection, fibre, base, projector).sections) {
      values.push_back(*section.value.rational());
    }
    return values;
  };
  using Values = std::vector<Rational>;
  EXPECT_EQ(sections(ProjectionOperator::hong, Base::larger), Values());
  EXPECT_EQ(sections(ProjectionOperator::lazard, Base::larger), Values{2});        // a = 0 leaves b * (c - 2)
  EXPECT_EQ(sections(ProjectionOperator::mccallum, Base::point), (Values{1, 2}));  // of the partial derivatives
  EXPECT_THROW(sections(ProjectionOperator::mccallum, Base::larger), NotWellOriented);
}

}  // namespace
}  // namespace thom
