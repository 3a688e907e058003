// Counting real roots by the signs of subresultants (González, Lombardi, Recio and Roy, "Sturm-Habicht sequence",
// 1989). Unlike Sturm's remainders, the sequence specialises wherever the leading coefficient is not zero.
//
// The Tarski query of q at p is the number of real roots of p where q > 0, less the number where q < 0. It is the
// signature of Hermite's quadratic form, whose entries are the sums of q * x^(i+j) over the complex roots of p.
#pragma once

#include <compare>
#include <functional>
#include <optional>
#include <vector>

#include "algebra/polynomial.hpp"

namespace thom {

// The members 0, ..., n of the sequence of p and p' * q, for p of degree n >= 1 in x. Member n is p.
std::vector<Polynomial> sturm_habicht_sequence(const Polynomial& p, const Polynomial& q, Variable x);

// Wherever lc(p) is not zero, these have the signs of the leading minors of Hermite's form, of sizes 1, ..., n.
std::vector<Polynomial> hermite_minors(const Polynomial& p, const Polynomial& q, Variable x);

// Reads the signature and rank of a Hankel form from the signs of its leading minors, by Frobenius' rule.
struct Inertia {
  // False if no form has these signs.
  bool add_minor(Sign sign);
  friend auto operator<=>(const Inertia&, const Inertia&) = default;

  long signature = 0;
  long rank = 0;
  long size = 0;
  Sign last = Sign::positive;  // of the minors that are not zero
};

// The leading coefficient of p is not zero, by the oracle, which is asked about polynomials in the parameters.
long tarski_query(const Polynomial& p, const Polynomial& q, Variable x, const SignOracle& sign_of_parameters);

// An open interval, which is not empty. Its ends may depend on parameters.
struct OpenInterval {
  struct End {
    Polynomial numerator;
    Polynomial denominator = 1;  // positive
  };
  std::optional<End> lower, upper;  // absent where infinite

  bool is_whole_line() const { return !lower && !upper; }
  // A positive multiple of upper - lower; 1 if an end is infinite.
  Polynomial length() const {
    return lower && upper ? upper->numerator * lower->denominator - lower->numerator * upper->denominator : 1;
  }
};

// A polynomial that has the same signs for x > 0 as p has in the interval, which has an end. Every p is moved by
// the same map; it takes the lower end to 0, or else the upper one.
Polynomial on_positive_axis(const Polynomial& p, Variable x, const OpenInterval& interval);

// Over the roots in the interval alone. There are no parameters, and p is not zero.
long tarski_query(const Polynomial& p, const Polynomial& q, Variable x, const OpenInterval& interval = {});

}  // namespace thom
