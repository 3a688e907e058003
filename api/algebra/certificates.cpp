#include "api/algebra/certificates.hpp"

#include <map>

#include "api/errors.hpp"
#include "api/output/certificate_file.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/certificate/certify.hpp"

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

ConstraintSystem constraints_of(const Query& query, Symbols& symbols) {
  if (query.division) throw query.division->error;
  if (auto system = as_constraints(without_existentials(query.assumption && query.formula, symbols))) return *system;
  throw bad_input("certify takes a conjunction of polynomial comparisons");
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

Certification certify_query(const Query& query, Symbols& symbols, long highest_degree) {
  const ConstraintSystem system = constraints_of(query, symbols);
  const CertificateSearch search = certify(system, highest_degree > 0 ? highest_degree : default_degree(system));
  if (search.end == CertificateSearch::End::satisfiable) {
    throw bad_input("the system has a solution, which thom solve shows");
  }
  if (!search.certificate) return {.why_none = why_none(search), .degree = std::to_string(search.degree)};
  return {.file = write_certificate(*search.certificate, symbols), .statement = proved_statement(system, symbols)};
}

std::string verified_statement(const Source& file) {
  Reader reader;
  const Certificate certificate = read_certificate(file, reader);
  if (const auto flaw = find_flaw(certificate)) throw bad_input(file.name + ": the certificate fails: " + *flaw);
  return proved_statement(certificate.system, reader.symbols());
}

}  // namespace thom
