// thom certify and verify.
#include <map>

#include "api/output/certificate_file.hpp"
#include "api/system/stopwatch.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/certificate/certify.hpp"

namespace thom::cli {
namespace {

constexpr int limit_status = 3;

constexpr Option certify_options[] = {
    {"-o", "FILE.json", "where the certificate goes; by default to stdout"},
    {"--degree", "N", "the highest total degree to search; by default 2d + 2 for degree d, and at least 10"}};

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

// The statement and the file; or why there is none, and the degree that was searched.
enum Field { found, message, detail };

int run_certify(const Invocation& invocation) {
  invocation.require_operands(1, 1);
  const long degree = invocation.integer("--degree", 0, 1, 1000);
  const Stopwatch stopwatch;
  Reader reader;
  const Query query = read_query(reader, invocation.operands[0].load(), invocation.settings);
  const auto task = [&](const ProgressSink& /*progress*/) {
    const ConstraintSystem system = constraints_of(query, reader.symbols());
    const CertificateSearch search = certify(system, degree > 0 ? degree : default_degree(system));
    if (search.end == CertificateSearch::End::satisfiable) {
      throw bad_input("the system has a solution, which thom solve shows");
    }
    if (!search.certificate) return Strings{"", why_none(search), std::to_string(search.degree)};
    return Strings{"yes", proved_statement(system, reader.symbols()),
                   write_certificate(*search.certificate, reader.symbols())};
  };
  const Strings result = run_in_worker(task, invocation.settings.limits, invocation.settings.progress);
  Json json = Json::object().set("cached", false).set("seconds", stopwatch.seconds());
  if (result[found].empty()) {
    complain(result[message]);
    json.set("message", result[message]).set("degree", Json::verbatim(result[detail]));
    if (invocation.json) print_line(Json::object().set("status", "error").merge(json).text());
    return limit_status;
  }
  const std::optional<std::string> path = invocation.value("-o");
  if (path) write_file(*path, result[detail]);
  if (invocation.json) {
    std::string one_line = result[detail];
    std::erase(one_line, '\n');
    json.set("certificate", Json::verbatim(one_line));
    print_line(Json::object().set("status", "ok").set("answer", "certified: " + result[message]).merge(json).text());
  } else {
    print(path ? "certified: " + result[message] + "\n" : result[detail]);
  }
  return 0;
}

int run_verify(const Invocation& invocation) {
  invocation.require_operands(1, 1);
  const Source source = invocation.operands[0].load();
  return report_from_worker(invocation, [&] {
    Reader reader;
    const Certificate certificate = read_certificate(source, reader);
    if (const auto flaw = find_flaw(certificate)) throw bad_input(source.name + ": the certificate fails: " + *flaw);
    return Report{"verified: " + proved_statement(certificate.system, reader.symbols())};
  });
}

}  // namespace

extern const Command certify_command{"certify", "INPUT -o FILE.json", "an algebraic identity that refutes a system",
                                     run_certify, certify_options};
extern const Command verify_command{"verify", "FILE.json", "checks such an identity, and prints what it proves",
                                    run_verify};

}  // namespace thom::cli
