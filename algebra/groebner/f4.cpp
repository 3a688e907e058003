#include "algebra/groebner/f4.hpp"

#include <limits>
#include <unordered_map>

#include "runtime/journal.hpp"

namespace thom::groebner {

// The normal strategy: each matrix takes the pairs and the inputs of the lowest degree.
F4::F4(const System& system, const PrimeField& field, Record record)
    : space_{system.monomials, field, record == Record::all_rows} {
  using Element = CriticalPairs::Element;
  Monomials& monomials = space_.monomials;
  std::vector<Element> inputs;
  for (std::uint32_t i = 0; i < system.size(); ++i) {
    const Residue inverse = field.invert(field.from_integer(system.coefficients[i].front()));
    std::vector<Residue> images;
    for (const Integer& c : system.coefficients[i]) images.push_back(field.multiply(field.from_integer(c), inverse));
    space_.polynomials.push_back({system.supports[i], std::move(images)});
    inputs.push_back({system.supports[i].front(), i});
  }
  space_.trace.polynomial_count = system.size();
  std::ranges::stable_sort(inputs, std::greater(), [&](Element input) { return monomials.degree(input.lead); });

  long matrices = 0;
  for (; (!inputs.empty() || !pairs_.empty()) && !is_reducible(Monomials::one); ++matrices) {
    charge(2000);
    Exponent degree = inputs.empty() ? std::numeric_limits<Exponent>::max() : monomials.degree(inputs.back().lead);
    if (!pairs_.empty()) degree = std::min(degree, pairs_.lowest_degree(monomials));
    std::vector<std::tuple<Monomial, std::size_t, std::uint32_t>> halves;  // the shortest first for each multiple
    for (const auto& [lcm, first, second] : pairs_.take_up_to(degree, monomials)) {
      for (const Element& element : {first, second}) {
        halves.emplace_back(lcm, space_.polynomials[element.polynomial].monomials.size(), element.polynomial);
      }
    }
    std::ranges::sort(halves);
    halves.erase(std::unique(halves.begin(), halves.end()), halves.end());
    MacaulayMatrix matrix(space_);
    for (const auto& [lcm, length, polynomial] : halves) {
      matrix.add_half_of_pair(lcm, {space_.polynomials[polynomial].monomials.front(), polynomial});
    }
    for (; !inputs.empty() && monomials.degree(inputs.back().lead) == degree; inputs.pop_back()) {
      matrix.add_input(inputs.back());
    }
    matrix.complete(pairs_.basis());
    // They fall, so that one whose leading monomial divides another's comes later and displaces it.
    for (const Element& element : matrix.new_elements()) pairs_.add(element, monomials);
  }
  tally("F4 matrices", matrices);
}

bool F4::is_reducible(Monomial monomial) const {
  return std::ranges::any_of(pairs_.basis(),
                             [&](auto element) { return space_.monomials.divides(element.lead, monomial); });
}

std::optional<std::vector<Monomial>> F4::staircase(std::size_t most) {
  Monomials& monomials = space_.monomials;
  if (is_reducible(Monomials::one)) return std::vector<Monomial>();
  std::vector<Monomial> found{Monomials::one};
  for (std::size_t i = 0; i < monomials.unknowns(); ++i) {
    const auto is_power = [&](auto element) {
      return monomials.exponents(element.lead)[i] == monomials.degree(element.lead);
    };
    if (std::ranges::none_of(pairs_.basis(), is_power)) return std::nullopt;
  }
  for (std::size_t i = 0; i < monomials.unknowns(); ++i) {
    const Monomial unknown = monomials.unknown(i);
    for (std::size_t next = 0; next < found.size(); ++next) {
      charge(60 + std::ssize(pairs_.basis()));
      const Monomial product = monomials.product(found[next], unknown);
      if (!is_reducible(product)) found.push_back(product);
      if (found.size() > most) return std::nullopt;
    }
  }
  std::ranges::sort(found, [&](Monomial a, Monomial b) { return monomials.is_greater(b, a); });
  return found;
}

Trace F4::trace_of_basis() const {
  std::vector<Trace::Index> outputs;
  for (const CriticalPairs::Element& element : pairs_.basis()) outputs.push_back(element.polynomial);
  return space_.trace.finished(std::move(outputs));
}

Quotient F4::quotient(std::span<const Monomial> staircase, std::size_t first_multiplier) {
  Monomials& monomials = space_.monomials;
  Quotient result{staircase.size()};
  std::unordered_map<Monomial, Quotient::Place> places;
  for (const Monomial monomial : staircase) places.emplace(monomial, places.size());
  std::vector<Monomial> wanted;
  const auto place_of = [&](Monomial monomial) {
    charge(100);
    const auto [entry, is_new] = places.try_emplace(monomial, places.size());
    if (is_new) wanted.push_back(monomial);
    return entry->second;
  };
  result.products.resize(monomials.unknowns());
  for (std::size_t i = 0; i < monomials.unknowns(); ++i) {
    const Monomial unknown = monomials.unknown(i);
    result.unknowns.push_back(place_of(unknown));
    if (i < first_multiplier) continue;
    for (const Monomial monomial : staircase)
      result.products[i].push_back(place_of(monomials.product(unknown, monomial)));
  }
  std::vector<Trace::Index> outputs = MacaulayMatrix(space_).normal_forms(wanted, pairs_.basis());
  for (const Trace::Index output : outputs) {
    const std::span tail = std::span(space_.polynomials[output].monomials).subspan(1);
    charge(10 * std::ssize(tail));
    std::vector<Quotient::Place>& own = result.tails.emplace_back();
    for (const Monomial monomial : tail) own.push_back(places.at(monomial));
  }
  result.trace = space_.trace.finished(std::move(outputs));
  return result;
}

}  // namespace thom::groebner
