// thom signs.
#include "api/algebra/input.hpp"
#include "api/output/numbers.hpp"
#include "tarski/hormander/hormander.hpp"

namespace thom {

Report report_signs(PolynomialInput& input) {
  const Variable x = input.main_variable();
  const Formula assumption = input.assumption(x);
  Report report;
  Json cases = Json::array();
  for (const SignTableCase& one : sign_tables(input.polynomials(), x)) {
    const Formula condition = readable(one.condition, assumption);
    if (condition.is_false()) continue;
    if (!condition.is_true()) report.add_line("if " + input.written(condition) + ":");
    Json rows = Json::array();
    for (std::size_t i = 0; i < input.size(); ++i) {
      const std::string signs = signs_text(one.table[i]), p = input.written(input[i], input.denominator(i));
      report.add_line(std::string(condition.is_true() ? "" : "  ").append(signs).append("   ").append(p));
      rows.push(Json::object().set("polynomial", p).set("signs", signs));
    }
    cases.push(Json::object().set("condition", input.written(condition)).set("table", rows));
  }
  if (report.text.empty()) throw bad_input("the assumption never holds");
  report.json.set("cases", cases);
  return report;
}

}  // namespace thom
