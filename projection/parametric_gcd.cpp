// Where a leading coefficient does not vanish, the gcd is the first subresultant whose principal coefficient does
// not (Abramov and Kvashenko, "On the greatest common divisor of polynomials which depend on a parameter", 1993).
// Cases are split only when a coefficient can be both zero and not, and first on the contents and on the gcd of the
// leading coefficients (Dellière, "Pgcd de deux polynômes à paramètres", 1999).
#include "projection/parametric_gcd.hpp"

#include <algorithm>

#include "algebra/factor.hpp"
#include "projection/subresultants.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

// A case that is wrongly kept is empty, and does no harm.
bool may_be_solvable(const ComplexSystem& system) {
  return within(tuned_work<"gcd.solvable_case">(), [&] { return is_solvable(system); }).value_or(true);
}

class GcdSplitter {
 public:
  GcdSplitter(Variable x, Polynomial generic, const ComplexSystem& assumption)
      : x_(x), generic_(std::move(generic)), assumption_(assumption) {}

  void split(const Polynomial& p, const Polynomial& q, ComplexSystem known) {
    if (!may_be_solvable(known)) return;
    if (known.reduced(p).is_zero() || known.reduced(q).is_zero()) return add(known.reduced(p).is_zero() ? q : p, known);
    const auto is_answer = [&](const Polynomial& answer) {
      return [&](const ComplexSystem& where) { add(answer, where); };
    };
    if (!split_off(content_in(q, x_), known, is_answer(p)) || !split_off(content_in(p, x_), known, is_answer(q))) {
      return;
    }
    const auto both_drop = [&](const ComplexSystem& where) { split(p.reductum(x_), q.reductum(x_), where); };
    if (!split_off(gcd(p.leading_coefficient(x_), q.leading_coefficient(x_)), known, both_drop)) return;

    const bool is_ordered = p.degree(x_) <= q.degree(x_);
    const Polynomial lower = primitive_part(is_ordered ? p : q), higher = primitive_part(is_ordered ? q : p);
    std::vector<Candidate> candidates;
    for (const Polynomial& member : subresultants(higher, lower, x_)) {
      candidates.push_back({member.coefficient(x_, std::ssize(candidates)), member});
    }
    // With all principal coefficients zero, one polynomial divides the other, or both lose their leading terms.
    candidates.push_back({lower.leading_coefficient(x_), lower});
    candidates.push_back({higher.leading_coefficient(x_), higher});
    try_candidates(candidates, lower, higher, known);
  }

  std::vector<GcdCase> cases;

 private:
  struct Candidate {
    Polynomial principal, gcd;
  };

  Polynomial primitive_part(const Polynomial& p) const { return exact_quotient(p, content_in(p, x_)); }

  // The product of the irreducible factors of p that may vanish. It vanishes just where p does.
  static Polynomial open_part(const Polynomial& p, const ComplexSystem& known) {
    const Polynomial rest = known.reduced(p);
    Polynomial product = rest.is_zero() ? 0 : 1;
    for (const Factor& part : factor(rest).factors) {
      if (may_be_solvable(known.with_zero(part.base))) product *= part.base;
    }
    return product;
  }

  // Hands on the case p = 0, and leaves the other in `known`; false if there is no other.
  template <class Handler>
  bool split_off(const Polynomial& p, ComplexSystem& known, Handler where_zero) {
    if (!may_be_solvable(known.with_nonzero(p))) {
      where_zero(known.with_zero(p));
      return false;
    }
    const Polynomial product = open_part(p, known);
    if (product == 1) return true;
    where_zero(known.with_zero(product));
    known.nonzeros.push_back(product);
    return true;
  }

  void try_candidates(std::span<const Candidate> candidates, const Polynomial& lower, const Polynomial& higher,
                      ComplexSystem known) {
    if (candidates.empty()) return split(lower.reductum(x_), higher.reductum(x_), known);
    const auto try_the_rest = [&](const ComplexSystem& where) {
      try_candidates(candidates.subspan(1), lower, higher, where);
    };
    const Polynomial principal = known.reduced(candidates[0].principal);
    if (!may_be_solvable(known.with_nonzero(principal))) return try_the_rest(known);
    for (const Factor& part : factor(principal).factors) {
      if (!split_off(part.base, known, try_the_rest)) return;
    }
    add(simplest_multiple(candidates[0].gcd, lower * higher, known), known);
  }

  // A factor of the input that is the gcd too is easier to read than a subresultant.
  Polynomial simplest_multiple(const Polynomial& divisor, const Polynomial& input, const ComplexSystem& known) const {
    if (!divisor.contains(x_)) return 1;
    if (known.zeros.empty()) return divisor;
    for (const Factor& part : factor(input).factors) {
      const Polynomial lead = part.base.leading_coefficient(x_);
      const Polynomial difference = part.base * divisor.leading_coefficient(x_) - divisor * lead;
      if (known.reduced(difference).is_zero() && !may_be_solvable(known.with_zero(lead))) return part.base;
    }
    return divisor;
  }

  // Each condition is simplified by the assumption and the others, or dropped if it follows from them.
  ComplexSystem own_conditions(ComplexSystem known) const {
    for (const bool are_zeros : {false, true}) {
      std::vector<Polynomial>& list = are_zeros ? known.zeros : known.nonzeros;
      for (std::size_t i = (are_zeros ? assumption_.zeros : assumption_.nonzeros).size(); i < list.size();) {
        const Polynomial p = list[i];
        list.erase(list.begin() + i);
        if (!may_be_solvable(are_zeros ? known.with_nonzero(p) : known.with_zero(p))) continue;
        list.insert(list.begin() + i++, std::min(p, open_part(p, known)));
      }
    }
    return {{known.zeros.begin() + std::ssize(assumption_.zeros), known.zeros.end()},
            {known.nonzeros.begin() + std::ssize(assumption_.nonzeros), known.nonzeros.end()}};
  }

  void add(const Polynomial& cofactor, const ComplexSystem& known) {
    Polynomial divisor = known.reduced(generic_ * cofactor);
    for (const Factor& part : factor(content_in(divisor, x_)).factors) {
      if (!may_be_solvable(known.with_zero(part.base))) {
        divisor = exact_quotient(divisor, pow(part.base, part.multiplicity));
      }
    }
    if (const Polynomial written = generic_ * cofactor; written < divisor) divisor = written;
    divisor = divisor.primitive();
    const bool is_negative = divisor.leading_coefficient(x_).leading_integer().sign() == Sign::negative;
    cases.push_back({own_conditions(known), is_negative ? -divisor : divisor});
  }

  Variable x_;
  Polynomial generic_;  // the gcd as polynomials in all variables, which divides that of every case
  const ComplexSystem& assumption_;
};

}  // namespace

std::vector<GcdCase> parametric_gcd(const Polynomial& p, const Polynomial& q, Variable x,
                                    const ComplexSystem& assumption) {
  const Polynomial generic = p.is_zero() && q.is_zero() ? 1 : gcd(p, q);
  GcdSplitter splitter(x, generic, assumption);
  splitter.split(exact_quotient(p, generic), exact_quotient(q, generic), assumption);
  return std::move(splitter.cases);
}

}  // namespace thom
