// The commands on polynomials.
#include "api/algebra/input.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace thom::cli {
namespace {

AlgebraRequest algebra_request(const Invocation& invocation) {
  AlgebraRequest request{.main_variable = invocation.value("--var"),
                         .assumptions = invocation.settings.assumptions,
                         .notation = invocation.notation,
                         .with_cofactors = invocation.has("--cofactors"),
                         .interval = invocation.value("--interval"),
                         .is_exact = invocation.has("--exact")};
  request.digits = invocation.settings.digits;
  for (const Operand& operand : invocation.operands) {
    request.polynomials.push_back(operand.text == "-" ? operand.load() : decode_source("<polynomial>", operand.text));
  }
  return request;
}

template <Report (*make_report)(PolynomialInput&), std::size_t least, std::size_t most = least>
int run_on_polynomials(const Invocation& invocation) {
  invocation.require_operands(least, most);
  const AlgebraRequest request = algebra_request(invocation);
  const Watch watch(invocation.settings.limits);
  PolynomialInput input(request, *invocation.reader);
  for (const std::string& warning : input.take_warnings()) warn(warning);
  return report_from_worker(invocation, watch, input.symbols(), [&] { return make_report(input); });
}

constexpr Option variable_option{"--var", "x", "the main variable; by default x, or the only one"};

constexpr Option variable_options[] = {variable_option};
constexpr Option pair_options[] = {variable_option,
                                   {"--cofactors", "", "also U and V with U*P + V*Q equal to the result"}};
constexpr Option sturm_options[] = {variable_option,
                                    {"--interval", "A,B", "count in this open interval; an end may be -inf or inf"}};
constexpr Option roots_options[] = {{"--exact", "", "Thom codes in place of decimals"}};

constexpr std::string_view idle_with_cases = "--from --engine --projection --order";
constexpr std::string_view idle_without_cases = "--from --engine --projection --order --assume";
constexpr std::string_view idle_for_points = "--from --engine --projection --order --assume --to";

}  // namespace

extern const Command resultant_command{
    "resultant",       "P Q", "the resultant of two polynomials", run_on_polynomials<report_resultant, 2>, pair_options,
    idle_without_cases};
extern const Command discriminant_command{"discriminant",
                                          "P",
                                          "the discriminant of a polynomial",
                                          run_on_polynomials<report_discriminant, 1>,
                                          variable_options,
                                          idle_without_cases};
extern const Command subresultants_command{"subresultants",
                                           "P Q",
                                           "the subresultants of two polynomials",
                                           run_on_polynomials<report_subresultants, 2>,
                                           pair_options,
                                           idle_without_cases};
extern const Command sturm_command{"sturm",
                                   "P [Q]",
                                   "the Sturm-Habicht sequence, the number of real roots and the Tarski query",
                                   run_on_polynomials<report_sturm, 1, 2>,
                                   sturm_options,
                                   idle_with_cases};
extern const Command roots_command{"roots",
                                   "P...",
                                   "the real solutions of equations that have finitely many",
                                   run_on_polynomials<report_roots, 1, any_number>,
                                   roots_options,
                                   idle_for_points};
extern const Command intersect_command{
    "intersect",    "F G", "the real points common to two plane curves", run_on_polynomials<report_intersection, 2>, {},
    idle_for_points};
extern const Command signs_command{"signs",
                                   "P...",
                                   "the table of the signs of polynomials on the line",
                                   run_on_polynomials<report_signs, 1, any_number>,
                                   variable_options,
                                   idle_with_cases};
extern const Command gcd_command{"gcd",
                                 "P Q",
                                 "the greatest common divisor, for each case of the parameters",
                                 run_on_polynomials<report_gcd, 2>,
                                 variable_options,
                                 idle_with_cases};

}  // namespace thom::cli
