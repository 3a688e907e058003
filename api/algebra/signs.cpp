// thom signs.
#include <algorithm>

#include "api/algebra/input.hpp"
#include "api/output/numbers.hpp"
#include "tarski/hormander/hormander.hpp"
#include "tarski/reduce/root_forms.hpp"

namespace thom {

namespace {

// The root in a column of the table, by the simplest polynomial that has it.
ExplicitTerm root_in_column(const SignTable& table, std::size_t column, const PolynomialInput& input, Variable x) {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < input.size(); ++i) {
    if (table[i][column] == Sign::zero && table[i][0] != Sign::zero && (!best || input[i] < input[*best])) best = i;
  }
  const Polynomial& p = input[best.value()];
  const long index = std::count(table[*best].begin(), table[*best].begin() + static_cast<long>(column) + 1, Sign::zero);
  if (p.degree(x) == 1) return ExplicitTerm::quotient(-p.coefficient(x, 0), p.coefficient(x, 1));
  if (p.variables().size() > 1) return ExplicitTerm::root(index, p);
  SamplePoint point;
  point.push(x, roots_over(p, x, point).value().at(index - 1).value);
  return explicit_number(algebraic_value(Polynomial(x), 1, point, x));
}

// A comment that names each root above its column, and then says what it is. Adds the roots to the list.
std::string headings(const SignTable& table, const PolynomialInput& input, Variable x,
                     std::vector<std::string>& roots) {
  std::string names = "#", legend;
  for (std::size_t column = 1; column < table[0].size(); column += 2) {
    roots.push_back(write(root_in_column(table, column, input, x), x, input.symbols()));
    const std::string name = "r" + std::to_string(roots.size());
    names.resize(2 * column, ' ');
    names += name;
    legend.append(legend.empty() ? "" : ", ").append(name).append(" = ").append(roots.back());
  }
  names.resize(2 * table[0].size() + 2, ' ');
  return names + (legend.empty() ? "no root" : legend);
}

}  // namespace

Report report_signs(PolynomialInput& input) {
  const Variable x = input.main_variable();
  const Formula assumption = input.assumption(x);
  Report report;
  Json cases = Json::array();
  for (const SignTableCase& one : sign_tables(input.polynomials(), x)) {
    const Formula condition = readable(one.condition, assumption);
    if (condition.is_false()) continue;
    if (!condition.is_true()) report.add_line("if " + input.written(condition) + ":");
    std::vector<std::string> roots;
    report.add_line((condition.is_true() ? "" : "  ") + headings(one.table, input, x, roots));
    Json rows = Json::array();
    for (std::size_t i = 0; i < input.size(); ++i) {
      const std::string signs = signs_text(one.table[i]), p = input.written(input[i], input.denominator(i));
      report.add_line(std::string(condition.is_true() ? "" : "  ").append(signs).append("   ").append(p));
      rows.push(Json::object().set("polynomial", p).set("signs", signs));
    }
    cases.push(Json::object().set("condition", input.written(condition)).set("table", rows).set("roots", roots));
  }
  if (report.text.empty()) throw bad_input("the assumption never holds");
  report.json.set("cases", cases);
  return report;
}

}  // namespace thom
