#include "tarski/certificate/certify.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/tuning.hpp"
#include "tarski/certificate/gram_search.hpp"
#include "tarski/certificate/one_variable.hpp"
#include "tarski/certificate/semidefinite.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {
namespace {

using End = CertificateSearch::End;

std::optional<Certificate> by_linear_programming(const ConstraintSystem& system, long degree) {
  const std::optional<Ansatz> ansatz = make_ansatz(system, degree);
  return ansatz ? solve_by_linear_programming(*ansatz) : std::nullopt;
}

// A linear combination of constraints, by index; the constant 1 comes last.
using Combination = std::vector<Rational>;

// A combination of the constraints, with no negative weight on an inequality, that equals -p. The system is linear
// and has a solution if its disequations are left out.
std::optional<Combination> prove_not_positive(ConstraintSystem system, const Polynomial& p) {
  const std::size_t added = system.size();
  system.push_back({p, Relation::greater});
  const std::optional<Certificate> proof = by_linear_programming(system, 1);
  if (!proof) return std::nullopt;
  Combination weights(added + 2);
  const auto place = [&](const ConstraintIndices& indices) { return indices.empty() ? added + 1 : indices[0]; };
  weights[place(proof->strict)] = 1;
  for (const Certificate::Square& square : proof->squares) {
    weights[place(square.inequalities)] += square.weight * pow(square.base, 2).constant_term();
  }
  for (const Certificate::Multiple& multiple : proof->multiples) {
    weights[multiple.equation] += multiple.weight * multiple.multiplier.constant_term();
  }
  const Rational scale = weights[added];
  weights.erase(weights.begin() + added);
  for (Rational& weight : weights) weight /= scale;
  return weights;
}

// For combinations a = -d and b = d of the constraints, d^2 + a * b = 0.
Certificate refute_disequation(const ConstraintSystem& system, std::size_t index, const Combination& a,
                               const Combination& b) {
  Certificate certificate{system, {index}, {}, {}};
  const auto is_equation = [&](std::size_t i) { return i < system.size() && system[i].relation == Relation::equal; };
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      if (a[i].is_zero() || b[j].is_zero()) continue;
      if (is_equation(i) || is_equation(j)) {
        const std::size_t other = is_equation(i) ? j : i;
        certificate.multiples.push_back(
            {a[i] * b[j], other < system.size() ? system[other].polynomial : 1, i + j - other});
      } else {
        certificate.squares.push_back({a[i] * b[j], 1, {i, j}});
        std::erase(certificate.squares.back().inequalities, system.size());
      }
    }
  }
  return certificate;
}

// Motzkin's transposition theorem. If that fails, a convex set must lie in one of the excluded hyperplanes.
std::optional<Certificate> refute_linear(const ConstraintSystem& system) {
  if (auto certificate = by_linear_programming(system, 1)) return certificate;
  for (std::size_t i = 0; i < system.size(); ++i) {
    if (system[i].relation != Relation::not_equal) continue;
    const std::optional<Combination> below = prove_not_positive(system, system[i].polynomial);
    const std::optional<Combination> above = below ? prove_not_positive(system, -system[i].polynomial) : std::nullopt;
    if (below && above) return refute_disequation(system, i, *below, *above);
  }
  return std::nullopt;
}

CertificateSearch decided(std::optional<Certificate> certificate) {
  return {certificate ? End::found : End::satisfiable, std::move(certificate)};
}

// The construction always works, but a linear program often finds a much shorter identity.
std::optional<Certificate> refute_univariate(const ConstraintSystem& system, long degree) {
  std::optional<Certificate> certificate;
  finishes_within(tuned_work<"certificate.shorter_identity">(), [&] {
    for (long tried = 2; tried <= 2 * degree && !certificate; ++tried) {
      certificate = by_linear_programming(system, tried);
    }
  });
  return certificate ? certificate : refute_in_one_variable(system);
}

bool is_evidently_satisfiable(const ConstraintSystem& system) {
  std::vector<Formula> atoms;
  for (const SignConstraint& constraint : system) {
    atoms.push_back(Formula::atom(constraint.polynomial, constraint.relation));
  }
  return within(tuned_work<"certificate.model_search">(), [&] { return is_satisfiable(Formula::all_of(atoms)); })
      .value_or(false);
}

CertificateSearch search_by_degree(const ConstraintSystem& system, long highest_degree) {
  if (is_evidently_satisfiable(system)) return {End::satisfiable};
  for (long degree = 1; degree <= highest_degree; ++degree) {
    const std::optional<Ansatz> ansatz = make_ansatz(system, degree);
    if (!ansatz || !fits_semidefinite_solver(*ansatz)) return {End::size_limit, {}, degree - 1};
    std::optional<Certificate> certificate;
    finishes_within(tuned_work<"certificate.linear_program">(),
                    [&] { certificate = solve_by_linear_programming(*ansatz); });
    if (!certificate && has_semidefinite_solver()) certificate = solve_by_semidefinite_programming(*ansatz);
    if (certificate) return {End::found, std::move(certificate), degree};
  }
  return {has_semidefinite_solver() ? End::degree_limit : End::no_semidefinite_solver, {}, highest_degree};
}

}  // namespace

std::optional<ConstraintSystem> as_constraints(const Formula& formula) {
  if (formula.is_false()) return ConstraintSystem{{-1, Relation::greater_equal}};
  ConstraintSystem system;
  for (const Formula& part : conjuncts_of(formula)) {
    if (!part.is_atom()) return std::nullopt;
    const bool faces_down = part.relation() == Relation::less || part.relation() == Relation::less_equal;
    system.push_back(faces_down ? SignConstraint{-part.polynomial(), mirrored(part.relation())}
                                : SignConstraint{part.polynomial(), part.relation()});
  }
  return system;
}

CertificateSearch certify(const ConstraintSystem& system, long highest_degree) {
  std::set<Variable> variables;
  long degree = 0;
  for (const SignConstraint& constraint : system) {
    variables.insert(constraint.polynomial.variables().begin(), constraint.polynomial.variables().end());
    degree = std::max(degree, constraint.polynomial.total_degree());
  }
  CertificateSearch search = degree <= 1             ? decided(refute_linear(system))
                             : variables.size() == 1 ? decided(refute_univariate(system, degree))
                                                     : search_by_degree(system, highest_degree);
  const std::optional<std::string> flaw = search.certificate ? find_flaw(*search.certificate) : std::nullopt;
  if (flaw) throw std::logic_error("a new certificate is wrong: " + *flaw);
  return search;
}

}  // namespace thom
