// thom certify and verify.
#include "api/algebra/certificates.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

constexpr int limit_status = 3;

constexpr Option certify_options[] = {
    {"-o", "FILE.json", "where the certificate goes; by default to stdout"},
    {"--claim", "", "prove that the formula always holds, instead of that it never does"},
    {"--degree", "N", "the highest total degree to search; by default 2d + 2 for degree d, and at least 10"}};

constexpr Option verify_options[] = {{"--identity", "", "also print the identity; --to latex does so too"}};

int run_certify(const Invocation& invocation) {
  invocation.require_operands(1, 1);
  const long degree = invocation.integer("--degree", 0, 1, 1000);
  const Source source = invocation.operands[0].load();
  const Watch watch(invocation.settings.limits);
  Reader& reader = *invocation.reader;
  const Query query = read_query(reader, source, invocation.settings);
  const auto found = unpacked<Certification>(run_under_limits(invocation, watch, reader.symbols(), [&] {
    return packed(certify_query(query, reader.symbols(), degree, invocation.has("--claim")));
  }));
  Json json = Json::object().set("cached", false).set("seconds", watch.seconds());
  if (found.file.empty()) {
    complain(found.why_none);
    json.set("message", found.why_none).set("degree", Json::verbatim(found.degree));
    if (invocation.json) print_line(Json::object().set("status", "error").merge(json).text());
    return limit_status;
  }
  const std::optional<std::string> path = invocation.value("-o");
  if (path) write_file(*path, found.file);
  if (invocation.json) {
    std::string one_line = found.file;
    std::erase(one_line, '\n');
    json.set("certificate", Json::verbatim(one_line));
    print_line(Json::object().set("status", "ok").set("answer", "certified: " + found.statement).merge(json).text());
  } else {
    print(path ? "certified: " + found.statement + "\n" : found.file);
  }
  return 0;
}

int run_verify(const Invocation& invocation) {
  invocation.require_operands(1, 1);
  const Source source = invocation.operands[0].load();
  const Watch watch(invocation.settings.limits);
  std::optional<Notation> identities;
  if (invocation.has("--identity")) identities = Notation::text;
  if (invocation.notation == Notation::latex) identities = Notation::latex;
  if (invocation.notation != identities.value_or(Notation::text))
    warn("--to " + *invocation.value("--to") + " has no effect on `thom verify`");
  return report_from_worker(invocation, watch, {}, [&] { return Report{verified_statement(source, identities)}; });
}

}  // namespace

extern const Command certify_command{
    "certify",   "INPUT -o FILE.json", "algebraic identities that refute a system, or prove a claim",
    run_certify, certify_options,      "--engine --projection --order --to"};
extern const Command verify_command{"verify",   "FILE.json",    "checks such an identity, and prints what it proves",
                                    run_verify, verify_options, "--from --assume --engine --projection --order"};

}  // namespace thom::cli
