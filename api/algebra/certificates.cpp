#include "api/algebra/certificates.hpp"

#include <algorithm>
#include <map>

#include "api/errors.hpp"
#include "api/output/certificate_file.hpp"
#include "api/output/identity.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/certificate/certify.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {
namespace {

// A certificate knows variables by name alone, so each bound one becomes a free one with a name of its own.
Formula without_existentials(const Formula& formula, Symbols& symbols) {
  return map_quantified_parts(formula, [&](const Formula& part) {
    if (part.kind() != Formula::Kind::exists) return part;
    std::map<Variable, Variable> freed;
    for (const Variable x : part.bound()) {
      std::string name = symbols.name(x);
      for (long suffix = 2; symbols.find(name); ++suffix) name = symbols.name(x) + "_" + std::to_string(suffix);
      freed[x] = symbols.free_variable(name, symbols.sort(x));
    }
    const Formula body = renamed(part.body(), [&](Variable x) { return freed.contains(x) ? freed.at(x) : x; });
    return without_existentials(body, symbols);
  });
}

// Conjunctions of atoms that cover the formula. A disjunction is split only while the atoms so far have a solution.
void add_cases(std::vector<Formula> atoms, std::vector<Formula> pending, std::vector<ConstraintSystem>& cases) {
  constexpr std::size_t most_cases = 1000;
  for (const Formula& part : conjuncts_of(Formula::all_of(std::exchange(pending, {}))))
    (part.is_junction() ? pending : atoms).push_back(part);
  if (pending.empty() || !is_satisfiable(Formula::all_of(atoms))) {
    if (cases.size() == most_cases)
      throw bad_input("a certificate would have more than " + std::to_string(most_cases) + " cases");
    return cases.push_back(as_constraints(Formula::all_of(atoms)).value());
  }
  const auto shortest = std::ranges::min_element(pending, {}, &Formula::atom_count);
  for (const Formula& alternative : disjuncts_of(*shortest)) {
    *shortest = alternative;
    add_cases(atoms, pending, cases);
  }
}

// What must have no solution, without quantifiers. `is_claim` is set if that is the denial of the query.
Formula formula_to_refute(const Query& query, Symbols& symbols, bool& is_claim) {
  if (query.pi) throw bad_input("a certificate cannot hold the number pi");
  if (!is_claim) {
    Symbols own = symbols;
    Formula system =
        without_existentials(query.assumption && (query.division ? query.division->widest : query.formula), own);
    if (!system.has_quantifier() && (as_constraints(system) || !is_satisfiable(system))) {
      symbols = std::move(own);
      return system;
    }
    is_claim = true;
  }
  Formula denial = without_existentials(query.assumption && !query.formula, symbols);
  if (denial.has_quantifier())
    throw bad_input("certify refutes a formula with no `forall`, or proves one with no `exists`");
  if (is_satisfiable(denial)) throw bad_input("the formula has a counterexample, which thom prove shows");
  return denial;
}

// Room for the square of a constraint, and a little more.
long default_degree(const ConstraintSystem& system) {
  long degree = 10;
  for (const SignConstraint& constraint : system) {
    degree = std::max(degree, 2 * constraint.polynomial.total_degree() + 2);
  }
  return degree;
}

std::string why_none(const CertificateSearch& search) {
  std::string message = "no certificate was found up to degree " + std::to_string(search.degree);
  if (search.end == CertificateSearch::End::size_limit) message += "; the next degree is too large to search";
  if (search.end == CertificateSearch::End::no_semidefinite_solver) {
    message += ", by linear programming alone: the library CSDP (libsdp) is not installed";
  }
  return message;
}

}  // namespace

Certification certify_query(const Query& query, Symbols& symbols, long highest_degree, bool is_claim) {
  std::vector<ConstraintSystem> systems;
  add_cases({}, {formula_to_refute(query, symbols, is_claim)}, systems);
  Certificates cases;
  for (const ConstraintSystem& system : systems) {
    const CertificateSearch search = certify(system, highest_degree > 0 ? highest_degree : default_degree(system));
    if (search.end == CertificateSearch::End::satisfiable) {
      throw bad_input("the system has a solution, which thom solve shows; to prove that it always holds, add --claim");
    }
    if (!search.certificate) return {.why_none = why_none(search), .degree = std::to_string(search.degree)};
    cases.push_back(*search.certificate);
  }
  return {.file = write_certificates(cases, symbols),
          .statement = (is_claim ? "the claim holds, since " : "") + proved_statement(cases, symbols)};
}

std::string verified_statement(const Source& file, std::optional<Notation> identities) {
  Reader reader;
  const Certificates cases = read_certificates(file, reader);
  for (const Certificate& certificate : cases) {
    if (const auto flaw = find_flaw(certificate)) throw bad_input(file.name + ": the certificate fails: " + *flaw);
  }
  std::string text = "verified: " + proved_statement(cases, reader.symbols());
  if (identities == Notation::latex) text = "% " + text;
  for (std::size_t i = 0; identities && i < cases.size(); ++i)
    text += "\n" + identity_text(cases[i], reader.symbols(), *identities);
  return text;
}

}  // namespace thom
