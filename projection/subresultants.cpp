// Closed forms, deflation, and the choice between the general methods.
#include "projection/subresultants.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algebra/modular/resultant.hpp"
#include "projection/chain.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

constexpr double most_planned_work = 1e13;  // hours

Chain ordered_chain(const Polynomial& p, const Polynomial& q, Variable x) {
  const long count = std::ssize(united(p.variables(), q.variables()));
  const bool by_minors =
      q.degree(x) > 2 &&
      p.degree(x) <= (count <= 2 ? count + 1 : std::min(2 * count, tuned_count<"resultant.minors_degree">()));
  return (by_minors ? chain_by_minors : chain_by_remainders)(p.coefficients(x), q.coefficients(x));
}

Chain chain_of(const Polynomial& p, const Polynomial& q, Variable x) {
  const long m = p.degree(x), n = q.degree(x);
  if (m == 0 || n == 0) return {};
  if (m >= n) return ordered_chain(p, q, x);
  Chain chain = ordered_chain(q, p, x);
  for (long j = 0; j < m; ++j) {
    if ((m - j) % 2 == 0 || (n - j) % 2 == 0) continue;
    for (Polynomial& c : chain[j]) c = -c;
  }
  return chain;
}

Polynomial end_of_chain(const Polynomial& p, const Polynomial& q, Variable x) {
  return Polynomial::from_coefficients(chain_of(p, q, x).front(), x);
}

using Plans = std::vector<ModularResultant>;  // none where the method does not apply

Plans plans_of(std::optional<ModularResultant> plan) {
  Plans plans;
  if (plan) plans.push_back(std::move(*plan));
  return plans;
}

// The cost of the modular method is known beforehand, that of the sparse one is not. So the sparse one gets a share
// of the other's cost to try, the larger the more variables there are, unless the input is dense.
template <class Sparse>
std::vector<Polynomial> by_cheaper_method(const Plans& plans, long sparse_operations, Sparse sparse) {
  double work = 0;
  for (const ModularResultant& plan : plans) work += std::isinf(work) ? 0 : plan.work(most_planned_work);
  if (plans.empty() || std::isinf(work)) return sparse();
  const std::size_t parameters = plans[0].parameter_count();
  const double trial = work * (parameters <= 2 || plans[0].is_dense() ? tuned<"resultant.sparse_trial.2">()
                               : parameters == 3                      ? tuned<"resultant.sparse_trial.3">()
                                                                      : tuned<"resultant.sparse_trial.more">());
  if (trial > static_cast<double>(sparse_operations * microsecond)) {
    if (const auto found = within(static_cast<Work>(trial), sparse)) return *found;
  }
  std::vector<Polynomial> results;
  for (const ModularResultant& plan : plans) results.push_back(plan.run());
  return results;
}

// The largest g such that p is a polynomial in x^g, and g divides `common`.
long stride_of(const Polynomial& p, Variable x, long common) {
  if (common == 1) return 1;
  const Coefficients c = p.coefficients(x);
  for (long i = 1; i < std::ssize(c); ++i) common = c[i].is_zero() ? common : std::gcd(common, i);
  return common;
}

Polynomial deflated(const Polynomial& p, Variable x, long stride) {
  const Coefficients all = p.coefficients(x);
  Coefficients kept;
  for (std::size_t i = 0; i < all.size(); i += stride) kept.push_back(all[i]);
  return Polynomial::from_coefficients(kept, x);
}

Polynomial resultant_of_quadratics(const Coefficients& a, const Coefficients& b) {
  const Polynomial outer = a[0] * b[2] - a[2] * b[0];
  return outer * outer - (a[0] * b[1] - a[1] * b[0]) * (a[1] * b[2] - a[2] * b[1]);
}

// resultant(p, p') / lc(p).
Polynomial unsigned_discriminant(const Polynomial& p, Variable x) {
  const long n = p.degree(x);
  if (n <= 1) return 1;
  if (n == 2) {
    const Coefficients c = p.coefficients(x);
    return 4 * c[0] * c[2] - c[1] * c[1];
  }
  if (const long stride = stride_of(p, x, n); stride > 1) {
    return pow(Polynomial(stride), n) * pow(p.coefficient(x, 0) * p.leading_coefficient(x), stride - 1) *
           pow(unsigned_discriminant(deflated(p, x, stride), x), stride);
  }
  const auto sparse = [&] {
    return std::vector{exact_quotient(end_of_chain(p, p.derivative(x), x), p.leading_coefficient(x))};
  };
  return by_cheaper_method(plans_of(ModularResultant::with_derivative(p, x)), 3 * n * n, sparse)[0];
}

}  // namespace

Polynomial resultant(const Polynomial& p, const Polynomial& q, Variable x) {
  if (p.is_zero() || q.is_zero()) return {};
  const long m = p.degree(x), n = q.degree(x);
  if (m == 0) return pow(p, n);
  if (n == 0) return pow(q, m);
  if (m == 1) return q.substituted(x, -p.coefficient(x, 0), p.coefficient(x, 1));
  if (n == 1) return m % 2 == 0 ? resultant(q, p, x) : -resultant(q, p, x);
  if (m == 2 && n == 2) return resultant_of_quadratics(p.coefficients(x), q.coefficients(x));
  if (const long stride = stride_of(q, x, stride_of(p, x, std::gcd(m, n))); stride > 1) {
    return pow(resultant(deflated(p, x, stride), deflated(q, x, stride), x), stride);
  }
  return by_cheaper_method(plans_of(ModularResultant::of(p, q, x)), 3 * m * n,
                           [&] { return std::vector{end_of_chain(p, q, x)}; })[0];
}

Polynomial discriminant(const Polynomial& p, Variable x) {
  return p.degree(x) % 4 < 2 ? unsigned_discriminant(p, x) : -unsigned_discriminant(p, x);
}

std::vector<Polynomial> subresultants(const Polynomial& p, const Polynomial& q, Variable x) {
  const auto sparse = [&] {
    std::vector<Polynomial> result;
    for (const Coefficients& member : chain_of(p, q, x)) result.push_back(Polynomial::from_coefficients(member, x));
    return result;
  };
  const long m = p.degree(x), n = q.degree(x);
  const bool is_small =
      std::min(m, n) <= (p.term_count() + q.term_count() <= tuned_count<"resultant.few_terms">() ? 4 : 2);
  if (is_small || (p.variables().size() == 1 && q.variables().size() == 1)) return sparse();
  Plans plans;
  for (long j = 0; j < std::min(m, n); ++j) {
    if (auto plan = ModularResultant::of(p, q, x, j)) plans.push_back(std::move(*plan));
  }
  return by_cheaper_method(plans, 3 * m * n, sparse);
}

std::optional<Polynomial> lone_subresultant(const Polynomial& p, const Polynomial& q, Variable x, long j) {
  if (std::min(p.degree(x), q.degree(x)) < tuned_count<"resultant.lone_degree">()) return std::nullopt;
  const std::optional<ModularResultant> plan = ModularResultant::of(p, q, x, j);
  if (!plan || plan->parameter_count() == 0 || (plan->parameter_count() > 2 && !plan->is_dense())) return std::nullopt;
  return std::isinf(plan->work(most_planned_work)) ? std::nullopt : std::optional(plan->run());
}

std::vector<Polynomial> principal_subresultant_coefficients(const Polynomial& p, const Polynomial& q, Variable x) {
  std::vector<Polynomial> chain = subresultants(p, q, x);
  for (long j = 1; j < std::ssize(chain); ++j) chain[j] = chain[j].coefficient(x, j);
  return chain;
}

}  // namespace thom
