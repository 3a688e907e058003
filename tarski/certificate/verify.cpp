// All that a certificate's reader has to trust. It multiplies, adds and compares, and uses nothing of the search.
#include "tarski/certificate/certificate.hpp"

namespace thom {

std::optional<std::string> find_flaw(const Certificate& certificate) {
  const ConstraintSystem& system = certificate.system;
  const auto misuse = [&](std::size_t index, const char* role) {
    return "constraint " + std::to_string(index) +
           (index < system.size() ? std::string(" is not ") + role : " is not in the system");
  };

  Polynomial strict_product = 1;
  for (const std::size_t index : certificate.strict) {
    if (index >= system.size() || !system[index].is_strict()) return misuse(index, "strict");
    strict_product *= pow(system[index].polynomial, system[index].relation == Relation::greater ? 1 : 2);
  }
  std::vector<std::pair<Rational, Polynomial>> terms{{1, strict_product}};

  for (const Certificate::Square& square : certificate.squares) {
    if (square.weight.sign() == Sign::negative) return "a square has the negative weight " + square.weight.to_string();
    Polynomial product = square.base * square.base;
    for (const std::size_t index : square.inequalities) {
      if (index >= system.size() || !system[index].is_inequality()) return misuse(index, "an inequality");
      product *= system[index].polynomial;
    }
    terms.emplace_back(square.weight, product);
  }

  for (const Certificate::Multiple& multiple : certificate.multiples) {
    const std::size_t index = multiple.equation;
    if (index >= system.size() || system[index].relation != Relation::equal) return misuse(index, "an equation");
    terms.emplace_back(multiple.weight, multiple.multiplier * system[index].polynomial);
  }

  Integer denominator = 1;
  for (const auto& [weight, product] : terms) denominator = lcm(denominator, weight.denominator());
  Polynomial sum;
  for (const auto& [weight, product] : terms) sum += (weight * denominator).numerator() * product;
  if (!sum.is_zero()) return "the terms do not add up to zero";
  return std::nullopt;
}

}  // namespace thom
