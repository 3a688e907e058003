// thom signs.
#include "api/output/numbers.hpp"
#include "cli/commands/algebra/input.hpp"
#include "tarski/hormander/hormander.hpp"

namespace thom::cli {
namespace {

constexpr Option signs_options[] = {variable_option};

Report report_signs(const Invocation& /*invocation*/, PolynomialInput& input) {
  const Variable x = input.main_variable();
  const Formula assumption = input.assumption(x);
  Report report;
  Json cases = Json::array();
  for (const SignTableCase& one : sign_tables(input.polynomials(), x)) {
    const Formula condition = readable(one.condition, assumption);
    if (condition.is_false()) continue;
    if (!condition.is_true()) add_line(report.text, "if " + input.written(condition) + ":");
    Json rows = Json::array();
    for (std::size_t i = 0; i < input.size(); ++i) {
      const std::string signs = signs_text(one.table[i]), p = input.written(input[i], input.denominator(i));
      add_line(report.text, std::string(condition.is_true() ? "" : "  ").append(signs).append("   ").append(p));
      rows.push(Json::object().set("polynomial", p).set("signs", signs));
    }
    cases.push(Json::object().set("condition", input.written(condition)).set("table", rows));
  }
  if (report.text.empty()) throw bad_input("the assumption never holds");
  report.json.set("cases", cases);
  return report;
}

}  // namespace

extern const Command signs_command{
    "signs", "P...", "the table of the signs of polynomials on the line",
    [](const Invocation& invocation) { return report_on_polynomials(invocation, 1, any_number, report_signs); },
    signs_options};

}  // namespace thom::cli
