// What the commands on polynomials share.
#pragma once

#include <string>
#include <vector>

#include "api/algebra/algebra.hpp"
#include "api/errors.hpp"
#include "lang/read.hpp"

namespace thom {

// The polynomials of a request, once they are read.
class PolynomialInput {
 public:
  // The arguments must outlive it.
  PolynomialInput(const AlgebraRequest& request, Reader& reader);

  const AlgebraRequest& request() const { return request_; }
  std::vector<std::string> take_warnings() { return reader_.take_warnings(); }

  std::size_t size() const { return operands_.size(); }
  // An operand is this divided by its denominator, which is positive.
  const Polynomial& operator[](std::size_t i) const { return operands_[i].numerator; }
  const Integer& denominator(std::size_t i) const { return operands_[i].denominator; }
  std::vector<Polynomial> polynomials() const;
  std::vector<Variable> variables() const;  // of the operands, in the order of their appearance

  // Throws a usage error if it is needed and missing.
  Variable main_variable();
  // Without quantifiers. Throws an error if it mentions x.
  Formula assumption(Variable x);
  Reader::ScaledPolynomial read(const std::string& name, const std::string& text);

  const Symbols& symbols() const { return reader_.symbols(); }
  // In the notation that was asked for, and by falling powers of the main variable.
  std::string written(const Polynomial& p, const Integer& denominator = 1) const;
  std::string written(const Formula& formula) const;
  std::string written(Variable x) const;

 private:
  const AlgebraRequest& request_;
  Reader& reader_;
  std::vector<Reader::ScaledPolynomial> operands_;
  std::optional<Variable> main_variable_;  // once it was asked for
};

// An equivalent under the assumption that is as short as a moderate effort can make it, and `false` for an empty case.
Formula readable(const Formula& condition, const Formula& assumption);

}  // namespace thom
