#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>

#include "lang/formula.hpp"
#include "lang/limits.hpp"

namespace thom {

// Arithmetic for the readers, which estimates the size of each result first and throws Fault rather than pass a
// limit. The allowance grows with the input, so it only stops text that expands to far more than it says.
class ExpansionBudget {
 public:
  void renew(std::size_t input_bytes) {
    left_ = limits::expansion_words + limits::expansion_words_per_byte * static_cast<double>(input_bytes);
  }
  // One statement that has used up the allowance must not starve the plain ones after it.
  void allow_at_least(std::size_t input_bytes) {
    left_ = std::max(left_, limits::expansion_words_per_byte * static_cast<double>(input_bytes));
  }
  // The part of the input that a fault is blamed on.
  void blame(std::string_view where) { where_ = where; }
  [[noreturn]] void refuse(const std::string& cause) const;

  void spend(double words);
  void spend_on_steps(double steps) { spend(steps * words_per_step); }
  void spend_on_monomial(double bits, double degree);

  Rational number(std::string_view numeral);
  Polynomial polynomial(std::span<const Term> terms);
  Polynomial sum(std::span<const Polynomial> summands);
  Polynomial product(const Polynomial& a, const Polynomial& b);
  Polynomial power(const Polynomial& base, const Integer& exponent);
  Formula atom(const Polynomial& p, Relation relation);
  // The formula itself, if it is not too deep.
  Formula checked(Formula formula) const;

 private:
  static constexpr double words_per_step = 36;
  // The words of a polynomial of this shape, if it is within the limits.
  double checked_size(double terms, double bits, double variables, double degree) const;

  double left_ = limits::expansion_words;
  std::string_view where_;
};

}  // namespace thom
