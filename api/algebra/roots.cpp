// thom roots and intersect.
#include <algorithm>

#include "api/algebra/input.hpp"
#include "api/algebra/systems.hpp"
#include "api/output/numbers.hpp"
#include "lifting/solutions.hpp"

namespace thom {
namespace {

// The equations in an order in which each brings one new variable. The i-th of those is called variable_at(i).
struct TriangularSystem {
  std::vector<Polynomial> equations;
  std::vector<Variable> variables;
};

std::optional<TriangularSystem> as_triangular(std::vector<Polynomial> rest) {
  TriangularSystem system;
  std::vector<Variable>& variables = system.variables;
  const auto is_new = [&](Variable x) { return std::ranges::count(variables, x) == 0; };
  while (!rest.empty()) {
    const auto next = std::ranges::find_if(
        rest, [&](const Polynomial& p) { return std::ranges::count_if(p.variables(), is_new) == 1; });
    if (next == rest.end()) return std::nullopt;
    variables.push_back(*std::ranges::find_if(next->variables(), is_new));
    system.equations.push_back(
        next->renamed([&](Variable x) { return variable_at(std::ranges::find(variables, x) - variables.begin()); }));
    rest.erase(next);
  }
  return system;
}

Report describe(const TriangularSolution& solution, const TriangularSystem& system, const PolynomialInput& input,
                int digits) {
  Report report;
  Json coordinates = Json::array();
  for (std::size_t i = 0; i < system.variables.size(); ++i) {
    const std::string name = input.written(system.variables[i]), code = signs_text(solution.coordinates[i].code);
    Json json = Json::object().set("variable", name).set("thom_code", code);
    report.text += (i == 0 ? "" : ", ") + name;
    if (!solution.values.empty()) {
      const Real& value = solution.values[i];
      report.text +=
          " = " + (value.rational() != nullptr ? value.rational()->to_string() : rounded_text(value, digits));
      json.set("decimal", rounded_decimal(value, digits));
      if (value.rational() != nullptr) json.set("rational", value.rational()->to_string());
    }
    report.text += " (Thom code " + code + ")";
    coordinates.push(json);
  }
  if (solution.multiplicity() > 1) report.text += ", multiplicity " + std::to_string(solution.multiplicity());
  report.json.set("coordinates", coordinates).set("multiplicity", solution.multiplicity());
  return report;
}

}  // namespace

Report report_roots(PolynomialInput& input) {
  const bool is_exact = input.request().is_exact;
  if (is_exact && input.request().digits) throw bad_usage("--exact gives no digits");
  const int digits = input.request().digits.value_or(default_digits);
  if (input.variables().empty()) throw bad_input("the polynomial has no variable");
  const std::optional<TriangularSystem> system = as_triangular(input.polynomials());
  if (!system) {
    if (std::optional<Report> report = report_general_system(input)) return std::move(*report);
    throw bad_input("the system has infinitely many real solutions; `thom solve` gives one");
  }
  const auto solutions = (is_exact ? solve_by_sign_determination : solve_by_isolation)(system->equations);
  if (!solutions) {
    if (std::optional<Report> report = report_general_system(input)) return std::move(*report);
    throw bad_input(
        "the system has infinitely many real solutions: a polynomial vanishes for all values of its variable, over a "
        "solution of the others");
  }
  Report report;
  Json list = Json::array();
  for (const TriangularSolution& solution : *solutions) {
    const Report line = describe(solution, *system, input, digits);
    report.add_line(line.text);
    list.push(line.json);
  }
  if (solutions->empty()) report.text = "no real solution";
  report.json.set("solutions", list);
  return report;
}

Report report_intersection(PolynomialInput& input) {
  const int digits = input.request().digits.value_or(default_digits);
  std::vector<Variable> plane = input.variables();
  if (plane.size() != 2) throw bad_input("the two curves must have two variables between them");
  // Points are listed by the variable whose name comes first.
  const std::vector<Variable> inner = plane;
  std::ranges::sort(plane, {}, [&](Variable x) { return input.symbols().name(x); });
  const auto exchange = [&](Variable x) { return plane[x == inner[0] ? 0 : 1]; };
  const CurveIntersection meeting =
      intersect_curves(input[0].renamed(exchange), input[1].renamed(exchange), inner[0], inner[1]);

  Report report;
  if (meeting.shared != 1) {
    const std::string shared = input.written(meeting.shared.renamed(exchange).normalised());
    report.text = "shared component: " + shared + " = 0";
    report.json.set("shared_component", shared);
  }
  Json points = Json::array();
  for (const SamplePoint& point : meeting.points) {
    std::string line;
    Json json = Json::object();
    for (const std::size_t i : {0, 1}) {
      const AlgebraicNumber number = algebraic_value(Polynomial(inner[i]), 1, point, plane[i]);
      line += (i == 0 ? "" : ", ") + input.written(plane[i]) + " = " + number_text(number, input.symbols(), digits);
      json.set(input.symbols().name(plane[i]), number_json(number.value, number.code, input.symbols(), digits));
    }
    report.add_line(line);
    points.push(json);
  }
  if (report.text.empty()) report.text = "no common real point";
  report.json.set("points", points);
  return report;
}

}  // namespace thom
