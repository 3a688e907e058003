#include "lifting/stack.hpp"

#include <algorithm>
#include <set>

#include "algebra/text.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"

namespace thom {
namespace {

using Polynomials = std::set<Polynomial>;

void add_fibre_factors(const Polynomial& p, Fibre& fibre, Projector& projector, Polynomials& into) {
  for (const Polynomial& part : projector.factors(p)) {
    if (part.main_variable() == fibre.variable()) into.insert(part);
  }
}

// The first partial derivative, in lexicographic order, that is not nullified. It is Lazard's residue
// up to a constant. The orders are fixed from the lowest variable up: some derivative in the higher variables
// survives exactly if the polynomial does not vanish for all their values.
Polynomial lazard_residue(Polynomial p, const SamplePoint& point) {
  const std::vector<Variable> variables = p.variables();
  const auto vanishes_above = [&](const Polynomial& q, Variable fixed) {
    std::vector<Polynomial> pending{q};
    while (!pending.empty()) {
      const Polynomial part = std::move(pending.back());
      pending.pop_back();
      if (part.is_constant() || part.main_variable() <= fixed) {
        if (sign_at(part, point) != Sign::zero) return false;
      } else {
        for (const Polynomial& coefficient : part.coefficients(part.main_variable())) pending.push_back(coefficient);
      }
    }
    return true;
  };
  for (const Variable y : std::span(variables).first(variables.size() - 1)) {
    while (vanishes_above(p, y)) p = p.derivative(y);
  }
  return p;
}

// Polynomials between whose roots the order of p is constant on the fibre over a point.
void add_delineating(const Polynomial& p, Fibre& fibre, Projector& projector, Polynomials& into) {
  Requirements requirements;
  requirements.add_irreducible(p, Invariance::order);
  for (const auto& member : interval_around(Real(), requirements, fibre, projector).members) {
    into.insert(member.polynomial);
  }
}

bool constraint_holds_over(const ProjectionLevel& level, Fibre& fibre) {
  return std::ranges::none_of(level.constraint, [&](const Polynomial& p) {
    return p.main_variable() == fibre.variable() ? !fibre.roots(p) : sign_at(p, fibre.point()) == Sign::zero;
  });
}

std::vector<Section> merged_sections(const Polynomials& polynomials, Fibre& fibre) {
  std::vector<Section> sections;
  for (const Polynomial& p : polynomials) {
    const auto& roots = fibre.roots(p);
    std::size_t low = 0;
    for (std::size_t index = 0; roots && index < roots->size(); ++index) {
      const Real& value = (*roots)[index].value;
      bool is_known = false;
      for (std::size_t high = sections.size(); low < high && !is_known;) {
        const std::size_t middle = (low + high) / 2;
        const auto order = compare(value, sections[middle].value);
        is_known = order == 0;
        if (order < 0) high = middle;
        if (order >= 0) low = middle + (is_known ? 0 : 1);
      }
      charge(300 + 20 * static_cast<Work>(sections.size()));
      if (!is_known) sections.insert(sections.begin() + static_cast<long>(low), {value, {}});
      sections[low++].roots.push_back({p, index, value});
    }
  }
  for (Section& section : sections) {
    std::ranges::stable_sort(section.roots, {},
                             [&](const auto& root) { return root.polynomial.degree(fibre.variable()); });
    const auto rational = std::ranges::find_if(section.roots, [](const auto& root) { return root.value.rational(); });
    section.value = (rational != section.roots.end() ? *rational : section.roots.front()).value;
  }
  const auto is_out_of_order = [](const Section& a, const Section& b) { return compare(a.value, b.value) >= 0; };
  THOM_AUDIT(std::ranges::adjacent_find(sections, is_out_of_order) == sections.end());
  return sections;
}

bool are_signs_on_sectors(const std::vector<Sign>& signs, const Polynomial& p, const Stack& stack, const Fibre& fibre) {
  for (std::size_t cell = 0; cell < stack.size(); cell += 2) {
    const Polynomial there = p.specialised(fibre.variable(), *stack.sample(cell).rational());
    if (sign_at(there, fibre.point()) != signs[cell]) return false;
  }
  return true;
}

}  // namespace

Real Stack::sample(std::size_t cell) const {
  if (cell % 2 == 1) return sections[cell / 2].value;
  return simple_rational_between(cell > 0 ? &sections[cell / 2 - 1].value : nullptr,
                                 cell + 1 < size() ? &sections[cell / 2].value : nullptr);
}

// Far up, p has the sign of its first coefficient that does not vanish. It changes at roots of odd multiplicity.
std::vector<Sign> Stack::signs(const Polynomial& p, Fibre& fibre) const {
  charge(10 * static_cast<Work>(size()));
  std::vector<Sign> result(size(), Sign::zero);
  const auto& roots = fibre.roots(p);
  if (!roots) return result;
  Sign sign = Sign::zero;
  for (long degree = p.degree(fibre.variable()); sign == Sign::zero; --degree) {
    sign = sign_at(p.coefficient(fibre.variable(), degree), fibre.point());
  }
  result.back() = sign;
  for (std::size_t i = sections.size(); i-- > 0;) {
    const auto own = std::ranges::find(sections[i].roots, p, &IndexedRoot::polynomial);
    if (own == sections[i].roots.end()) {
      result[2 * i + 1] = sign;
    } else if ((*roots)[own->index].multiplicity % 2 == 1) {
      sign = -sign;
    }
    result[2 * i] = sign;
  }
  THOM_AUDIT(are_signs_on_sectors(result, p, *this, fibre));
  return result;
}

// A nullified polynomial keeps its sign, which is all that Collins's and Hong's operators need. Lazard's needs the
// roots of its residue. McCallum's needs a constant order, which delineating polynomials give only over a point.
Stack build_stack(const Projection& projection, Fibre& fibre, Base base, Projector& projector) {
  const ProjectionLevel& level = projection.levels[index_of(fibre.variable())];
  const bool is_constrained = !level.constraint.empty() && constraint_holds_over(level, fibre);
  if (!level.constraint.empty() && !is_constrained && base == Base::larger) {
    throw NotWellOriented{fibre.variable(), true};
  }

  Polynomials polynomials;
  for (const auto& [p, needs_order, is_constraint] : level.factors) {
    if (is_constrained && !is_constraint) {
      const bool must_be_delineable = needs_order && base == Base::larger;
      const auto vanishes = [&](const Polynomial& coefficient) {
        return sign_at(coefficient, fibre.point()) == Sign::zero;
      };
      if (must_be_delineable && std::ranges::all_of(projector.coefficients(p), vanishes)) {
        throw NotWellOriented{fibre.variable(), false};
      }
    } else if (fibre.roots(p)) {
      polynomials.insert(p);
    } else if (projection.kind == ProjectionOperator::lazard) {
      THOM_TRACE(lifting, "level {}: {} is nullified, and its Lazard residue is taken", index_of(fibre.variable()) + 1,
                 p);
      tally("nullifications");
      add_fibre_factors(lazard_residue(p, fibre.point()), fibre, projector, polynomials);
    } else if (projection.kind == ProjectionOperator::mccallum && needs_order) {
      if (base == Base::larger) throw NotWellOriented{fibre.variable(), false};
      add_delineating(p, fibre, projector, polynomials);
    }
  }
  return {merged_sections(polynomials, fibre), is_constrained};
}

}  // namespace thom
