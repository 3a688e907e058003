// thom resultant, discriminant and subresultants.
#include "cli/commands/algebra/input.hpp"
#include "projection/cofactors.hpp"
#include "projection/subresultants.hpp"

namespace thom::cli {
namespace {

constexpr Option pair_options[] = {variable_option,
                                   {"--cofactors", "", "also U and V with U*P + V*Q equal to the result"}};
constexpr Option discriminant_options[] = {variable_option};

// The subresultant S_j of the operands, given that of their numerators.
Report describe_member(const Polynomial& member, long j, Variable x, const Invocation& invocation,
                       const PolynomialInput& input) {
  const Integer scale =
      pow(input.denominator(0), input[1].degree(x) - j) * pow(input.denominator(1), input[0].degree(x) - j);
  Report report{input.written(member, scale)};
  report.json.set("polynomial", report.text);
  if (!invocation.has("--cofactors")) return report;
  if (!input[0].contains(x) && !input[1].contains(x)) throw bad_input("two constants have no cofactors");
  const Cofactors cofactors = bezout_cofactors(member, input[0], input[1], x);
  const std::string u = input.written(cofactors.u * input.denominator(0), scale);
  const std::string v = input.written(cofactors.v * input.denominator(1), scale);
  report.text += "\n  U = " + u + "\n  V = " + v;
  report.json.set("cofactors", Json::array().push(u).push(v));
  return report;
}

Report report_resultant(const Invocation& invocation, PolynomialInput& input) {
  const Variable x = input.main_variable();
  return describe_member(resultant(input[0], input[1], x), 0, x, invocation, input);
}

Report report_discriminant(const Invocation& /*invocation*/, PolynomialInput& input) {
  const Variable x = input.main_variable();
  if (!input[0].contains(x)) throw bad_input("a polynomial without " + input.written(x) + " has no discriminant");
  Report report{input.written(discriminant(input[0], x), pow(input.denominator(0), 2 * input[0].degree(x) - 2))};
  report.json.set("polynomial", report.text);
  return report;
}

Report report_subresultants(const Invocation& invocation, PolynomialInput& input) {
  const Variable x = input.main_variable();
  const std::vector<Polynomial> chain = subresultants(input[0], input[1], x);
  if (chain.empty()) throw bad_input("both polynomials must contain " + input.written(x));
  Report report;
  Json members = Json::array();
  for (long j = std::ssize(chain) - 1; j >= 0; --j) {
    const Report member = describe_member(chain[j], j, x, invocation, input);
    add_line(report.text, std::to_string(j) + ": " + member.text);
    members.push(Json::object().set("index", j).merge(member.json));
  }
  report.json.set("sequence", members);
  return report;
}

}  // namespace

extern const Command resultant_command{
    "resultant", "P Q", "the resultant of two polynomials",
    [](const Invocation& invocation) { return report_on_polynomials(invocation, 2, 2, report_resultant); },
    pair_options};

extern const Command discriminant_command{
    "discriminant", "P", "the discriminant of a polynomial",
    [](const Invocation& invocation) { return report_on_polynomials(invocation, 1, 1, report_discriminant); },
    discriminant_options};

extern const Command subresultants_command{
    "subresultants", "P Q", "the subresultants of two polynomials",
    [](const Invocation& invocation) { return report_on_polynomials(invocation, 2, 2, report_subresultants); },
    pair_options};

}  // namespace thom::cli
