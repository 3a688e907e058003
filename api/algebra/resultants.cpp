// thom resultant, discriminant and subresultants.
#include "api/algebra/input.hpp"
#include "projection/cofactors.hpp"
#include "projection/subresultants.hpp"

namespace thom {
namespace {

// The subresultant S_j of the operands, given that of their numerators.
Report describe_member(const Polynomial& member, long j, Variable x, const PolynomialInput& input) {
  const Integer scale =
      pow(input.denominator(0), input[1].degree(x) - j) * pow(input.denominator(1), input[0].degree(x) - j);
  Report report{input.written(member, scale)};
  report.json.set("polynomial", report.text);
  if (!input.request().with_cofactors) return report;
  if (!input[0].contains(x) && !input[1].contains(x)) throw bad_input("two constants have no cofactors");
  const Cofactors cofactors = bezout_cofactors(member, input[0], input[1], x);
  const std::string u = input.written(cofactors.u * input.denominator(0), scale);
  const std::string v = input.written(cofactors.v * input.denominator(1), scale);
  report.text += "\n  U = " + u + "\n  V = " + v;
  report.json.set("cofactors", Json::array().push(u).push(v));
  return report;
}

}  // namespace

Report report_resultant(PolynomialInput& input) {
  const Variable x = input.main_variable();
  return describe_member(resultant(input[0], input[1], x), 0, x, input);
}

Report report_discriminant(PolynomialInput& input) {
  const Variable x = input.main_variable();
  if (!input[0].contains(x)) throw bad_input("a polynomial without " + input.written(x) + " has no discriminant");
  Report report{input.written(discriminant(input[0], x), pow(input.denominator(0), 2 * input[0].degree(x) - 2))};
  report.json.set("polynomial", report.text);
  return report;
}

Report report_subresultants(PolynomialInput& input) {
  const Variable x = input.main_variable();
  const std::vector<Polynomial> chain = subresultants(input[0], input[1], x);
  if (chain.empty()) throw bad_input("both polynomials must contain " + input.written(x));
  Report report;
  Json members = Json::array();
  for (long j = std::ssize(chain) - 1; j >= 0; --j) {
    const Report member = describe_member(chain[j], j, x, input);
    report.add_line(std::to_string(j) + ": " + member.text);
    members.push(Json::object().set("index", j).merge(member.json));
  }
  report.json.set("sequence", members);
  return report;
}

}  // namespace thom
