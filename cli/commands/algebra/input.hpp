// What the commands on polynomials share.
#pragma once

#include <string>
#include <vector>

#include "cli/report.hpp"

namespace thom::cli {

inline constexpr Option variable_option{"--var", "x", "the main variable; by default x, or the only one"};
inline constexpr Option digits_option{"--digits", "N", "digits after the decimal point"};

// The operands as polynomials, of which "-" is read from standard input.
class PolynomialInput {
 public:
  explicit PolynomialInput(const Invocation& invocation);

  std::size_t size() const { return operands_.size(); }
  // An operand is this divided by its denominator, which is positive.
  const Polynomial& operator[](std::size_t i) const { return operands_[i].numerator; }
  const Integer& denominator(std::size_t i) const { return operands_[i].denominator; }
  std::vector<Polynomial> polynomials() const;
  std::vector<Variable> variables() const;  // of the operands, in the order of their appearance

  // By --var. Throws a usage error if it is needed and missing.
  Variable main_variable();
  // By --assume, without quantifiers. Throws an error if it mentions x.
  Formula assumption(Variable x);
  Reader::ScaledPolynomial read(const std::string& name, const std::string& text);

  const Symbols& symbols() const { return reader_.symbols(); }
  // In the notation that was asked for, and by falling powers of the main variable.
  std::string written(const Polynomial& p, const Integer& denominator = 1) const;
  std::string written(const Formula& formula) const;
  std::string written(Variable x) const;

 private:
  const Invocation& invocation_;
  Reader reader_;
  std::vector<Reader::ScaledPolynomial> operands_;
  std::optional<Variable> main_variable_;  // once it was asked for
};

// Reads the operands, makes the report under the limits, and prints it.
int report_on_polynomials(const Invocation& invocation, std::size_t least, std::size_t most,
                          Report (*make_report)(const Invocation&, PolynomialInput&));

int digits_of(const Invocation& invocation);

// Adds a line to a text that has no last newline.
void add_line(std::string& text, const std::string& line);

// An equivalent under the assumption that is as short as a moderate effort can make it, and `false` for an empty case.
Formula readable(const Formula& condition, const Formula& assumption);

}  // namespace thom::cli
