// A Gröbner basis modulo one prime leads to a candidate, and two exact checks make it an answer: that its points are
// distinct solutions (substitution.hpp), and that there are no more (completeness.hpp, or exact_quotient.hpp for
// multiple solutions). If either fails, the prime was unlucky, and all is done again with another.
#include "algebra/groebner/representation.hpp"

#include <random>

#include "algebra/groebner/completeness.hpp"
#include "algebra/groebner/exact_quotient.hpp"
#include "algebra/groebner/substitution.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"

namespace thom::groebner {
namespace {

class Solver {
 public:
  Solver(std::span<const Polynomial> equations, std::span<const Variable> variables)
      : equations_(equations), variables_(variables), system_(equations, variables) {}

  std::optional<UnivariateRepresentation> solve() {
    // One prime that shows infinitely many solutions may be unlucky, so a second is asked.
    for (int infinite = 0; infinite < 2;) {
      const PrimeField field = prime_for_basis();
      F4 basis(system_, field, F4::Record::useful_rows);
      const std::optional<Staircase> staircase = basis.staircase(most_solutions_);
      if (!staircase) {
        ++infinite;
        continue;
      }
      THOM_TRACE(systems, "{} solutions modulo {}", staircase->size(), field.prime());
      if (auto found = solve_with(basis, *staircase, field)) return found;
      tally("unlucky primes");
    }
    return std::nullopt;
  }

 private:
  using Staircase = std::vector<Monomial>;
  using Form = std::vector<long>;
  using Guess = std::variant<Candidate, Obstacle>;

  PrimeField prime_for_basis() {
    for (;;) {
      const PrimeField field = primes_.next();
      const auto loses_lead = [&](const std::vector<Integer>& terms) { return field.from_integer(terms.front()) == 0; };
      if (std::ranges::none_of(system_.coefficients, loses_lead)) return field;
    }
  }

  std::optional<UnivariateRepresentation> solve_with(F4& basis, const Staircase& staircase, const PrimeField& field) {
    UnivariateRepresentation result{{variables_.begin(), variables_.end()}, Form(variables_.size())};
    result.numerators.resize(variables_.size());
    if (!staircase.empty()) {
      std::optional<Quotient> with_all_products;
      Guess guess = with_separating_form([&](const Form& form, bool is_last_unknown) {
        if (is_last_unknown) return guess_from(basis.quotient(staircase, form.size() - 1), system_, form);
        if (std::ssize(staircase) > tuned_count<"systems.most_for_all_products">()) {
          return guess_with_new_unknown(form, staircase.size(), field);
        }
        if (!with_all_products) with_all_products = basis.quotient(staircase, 0);
        return guess_from(*with_all_products, system_, form);
      });
      if (const Obstacle* obstacle = std::get_if<Obstacle>(&guess)) {
        return *obstacle == Obstacle::multiple_solution ? solve_exactly(field) : std::nullopt;
      }
      result = std::move(std::get<Candidate>(guess).representation);
    }
    enter_stage("proving");
    if (!staircase.empty() && !gives_distinct_solutions(result, equations_)) return std::nullopt;
    if (!has_no_other_solutions(system_, basis, staircase.size(), primes_)) return std::nullopt;
    return result;
  }

  // The candidate has as many solutions as there are. Its multiplicities are right modulo the primes that it came from,
  // where its roots stay distinct, and these primes exceed them; so if they are small integers, they are right.
  std::optional<UnivariateRepresentation> solve_exactly(const PrimeField& field) {
    tally("exact bases");
    F4 basis(system_, field, F4::Record::all_rows);
    const Staircase staircase = basis.staircase(most_solutions_).value_or(Staircase());
    const std::optional<ExactQuotient> exact = ExactQuotient::of(system_, basis, staircase);
    if (!exact) return std::nullopt;
    Guess guess = with_separating_form(
        [&](const Form& form, bool) { return guess_representation(exact->algebra(), form, form.size(), primes_); });
    Candidate* const candidate = std::get_if<Candidate>(&guess);
    if (candidate == nullptr || !gives_distinct_solutions(candidate->representation, equations_) ||
        !find_multiple_roots(candidate->representation, candidate->multiplicity, std::ssize(staircase))) {
      return std::nullopt;
    }
    return std::move(candidate->representation);
  }

  // Tries the last unknown, and then random forms. Their coefficients start small, as the result's will be then.
  template <class Try>
  Guess with_separating_form(Try try_form) {
    enter_stage("lifting");
    Form form(variables_.size());
    form.back() = 1;
    constexpr long widest_range = 1L << 28;
    for (long range = 0;; range = std::min(widest_range, range == 0 ? 4 * std::ssize(form) : 4 * range)) {
      for (std::size_t i = 0; range > 0 && i < form.size(); ++i) {
        do {
          form[i] = static_cast<long>(random_() % (2 * range + 1)) - range;
        } while (std::ranges::count(form, form[i]) + std::ranges::count(form, -form[i]) > 1);
      }
      THOM_TRACE(systems, "trying the form {}", form);
      Guess guess = try_form(form, range == 0);
      if (Candidate* candidate = std::get_if<Candidate>(&guess)) {
        candidate->representation.variables.assign(variables_.begin(), variables_.end());
        candidate->representation.form = form;
      } else if (std::get<Obstacle>(guess) == Obstacle::form_does_not_separate) {
        if (range < widest_range) continue;
        return Obstacle::unlucky_trace;
      }
      return guess;
    }
  }

  Guess guess_from(const Quotient& quotient, const System& system, const Form& form) {
    return guess_representation({quotient, system.coefficients}, form, variables_.size(), primes_);
  }

  // Multiplication by the last unknown has few rows that are not trivial, which repays a second basis.
  Guess guess_with_new_unknown(const Form& form, std::size_t dimension, const PrimeField& field) {
    const System wider = system_.with_unknown_for(form);
    if (field.from_integer(wider.coefficients.back().front()) == 0) return Obstacle::form_does_not_separate;
    F4 basis(wider, field, F4::Record::useful_rows);
    const std::optional<Staircase> staircase = basis.staircase(dimension);
    if (!staircase) return Obstacle::unlucky_trace;
    Form last(wider.unknowns());
    last.back() = 1;
    return guess_from(basis.quotient(*staircase, form.size()), wider, last);
  }

  std::span<const Polynomial> equations_;
  std::span<const Variable> variables_;
  System system_;
  PrimeSupply primes_;
  std::minstd_rand random_;
  std::size_t most_solutions_ = tuned_count<"systems.most_solutions">();
};

}  // namespace
}  // namespace thom::groebner

namespace thom {

std::optional<UnivariateRepresentation> represent_solutions(std::span<const Polynomial> equations,
                                                            std::span<const Variable> variables) {
  constexpr long highest_degree = 1L << 20;  // keeps exponents within their type
  if (std::ranges::any_of(equations, [](const Polynomial& p) { return p.total_degree() > highest_degree; })) return {};
  if (!variables.empty()) return groebner::Solver(equations, variables).solve();
  if (!std::ranges::all_of(equations, &Polynomial::is_zero)) return UnivariateRepresentation();
  return UnivariateRepresentation{.minimal = {0, 1}, .denominator = {1}};
}

}  // namespace thom
