#include "projection/block/discriminant_variety.hpp"

#include <algorithm>
#include <random>

#include "algebra/factor.hpp"
#include "algebra/text.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"

namespace thom {
namespace {

Family transformed(Family family, const std::function<Polynomial(const Polynomial&)>& change) {
  for (Polynomial& p : family.equations) p = change(p);
  for (Polynomial& p : family.conditions) p = change(p);
  return family;
}

std::vector<Variable> parameters_of(const Family& family) {
  std::vector<Variable> parameters;
  transformed(family, [&](const Polynomial& p) { return parameters = united(parameters, p.variables()), p; });
  std::erase_if(parameters, [&](Variable x) { return std::ranges::count(family.unknowns, x) > 0; });
  return parameters;
}

std::optional<Border> whole_border(const Family& family) {
  if (!family.is_square()) return plane_border(family);
  return square_border(family, [](const Polynomial&) { return false; });
}

}  // namespace

DiscriminantVariety::DiscriminantVariety(const Family& family, const Border& border)
    : parameters_(parameters_of(family)) {
  if (parameters_.empty() || family.unknowns.size() < 2) return;
  std::minstd_rand dice(1);
  const Polynomial t(parameters_.front());
  line_ = {t};
  while (line_.size() < parameters_.size()) {
    const auto slope = static_cast<long>(dice() % 5 + 2), offset = static_cast<long>(dice() % 23 + 7);
    line_.push_back(t * slope + offset);
  }
  // On a line inside the border, events would not show as changes.
  const auto holds_line = [&](const Polynomial& p) { return on_line(p).is_zero(); };
  if (std::ranges::any_of(border.escape, holds_line) || std::ranges::any_of(border.events, holds_line)) return;
  const Family restricted = transformed(family, [&](const Polynomial& p) { return on_line(p); });
  if (std::ranges::any_of(restricted.equations, &Polynomial::is_constant)) return;
  if (std::ranges::any_of(restricted.conditions, &Polynomial::is_constant)) return;

  const auto add_witness = [&](const Family& other) {
    const std::optional<Border> seen = whole_border(other);
    if (!seen) return;
    std::set<Polynomial> parts;
    const auto add = [&](const Polynomial& p) {
      for (const Factor& part : squarefree_factor(p).factors) parts.insert(part.base);
    };
    for (const Polynomial& p : seen->escape) add(p);
    for (const Polynomial& p : seen->events) add(p);
    // Points of `escape` prove nothing.
    for (const Polynomial& p : border.escape) add(on_line(p));
    witnesses_.emplace_back(parts.begin(), parts.end());
  };
  Family reversed = restricted;
  std::ranges::reverse(reversed.unknowns);
  add_witness(reversed);
  // Where the family is symmetric, or no unknown tells its solutions apart, the reversed order shares needless factors.
  if (family.unknowns.size() == 2 && !border.is_transversal) {
    const Polynomial sheared = Polynomial(family.unknowns[0]) + Polynomial(family.unknowns[1]) * 2;
    add_witness(
        transformed(restricted, [&](const Polynomial& p) { return p.substituted(family.unknowns[0], sheared); }));
  }
}

Polynomial DiscriminantVariety::on_line(const Polynomial& p) const {
  Polynomial restricted = p;
  for (std::size_t i = parameters_.size(); i-- > 1;) restricted = restricted.substituted(parameters_[i], line_[i]);
  return restricted;
}

// False only if each irreducible factor of p meets the line, and does so at no event.
bool DiscriminantVariety::may_belong(const Polynomial& p) const {
  if (witnesses_.empty()) return true;
  const Polynomial restricted = on_line(p);
  if (restricted.total_degree() < p.total_degree()) return true;
  return std::ranges::all_of(witnesses_, [&](const std::vector<Polynomial>& witness) {
    return std::ranges::any_of(witness, [&](const Polynomial& q) { return !gcd(restricted, q).is_constant(); });
  });
}

std::set<Polynomial> DiscriminantVariety::components(const Polynomial& event) const {
  std::set<Polynomial> kept;
  const auto keeps = [&](const Polynomial& p) {
    if (may_belong(p)) return true;
    tally("needless factors of the border");
    THOM_TRACE(block, "needless: {}", p);
    return false;
  };
  // Needless factors tend to have a multiplicity of their own, and so go before the costly factoring.
  for (const Factor& squarefree : squarefree_factor(event).factors) {
    if (!keeps(squarefree.base)) continue;
    for (const Factor& part : factor(squarefree.base).factors) {
      if (keeps(part.base)) kept.insert(part.base);
    }
  }
  return kept;
}

}  // namespace thom
