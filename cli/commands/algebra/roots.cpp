// thom roots and intersect.
#include <algorithm>

#include "api/output/numbers.hpp"
#include "cli/commands/algebra/input.hpp"
#include "lifting/solutions.hpp"

namespace thom::cli {
namespace {

constexpr Option roots_options[] = {digits_option,
                                    {"--exact", "", "Thom codes alone, found without any approximation"}};
constexpr Option intersect_options[] = {digits_option};

// The equations in an order in which each brings one new variable. The i-th of those is called variable_at(i).
struct TriangularSystem {
  explicit TriangularSystem(std::vector<Polynomial> rest) {
    const auto is_new = [&](Variable x) { return std::ranges::count(variables, x) == 0; };
    while (!rest.empty()) {
      const auto next = std::ranges::find_if(
          rest, [&](const Polynomial& p) { return std::ranges::count_if(p.variables(), is_new) == 1; });
      if (next == rest.end()) {
        throw bad_input("the system is not triangular: in some order, each polynomial must bring one new variable");
      }
      variables.push_back(*std::ranges::find_if(next->variables(), is_new));
      equations.push_back(
          next->renamed([&](Variable x) { return variable_at(std::ranges::find(variables, x) - variables.begin()); }));
      rest.erase(next);
    }
  }

  std::vector<Polynomial> equations;
  std::vector<Variable> variables;
};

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
      const std::string rounded = decimal(value, digits);
      report.text += " = " + (value.rational() != nullptr ? value.rational()->to_string() : rounded);
      json.set("decimal", rounded);
      if (value.rational() != nullptr) json.set("rational", value.rational()->to_string());
    }
    report.text += " (Thom code " + code + ")";
    coordinates.push(json);
  }
  if (solution.multiplicity() > 1) report.text += ", multiplicity " + std::to_string(solution.multiplicity());
  report.json.set("coordinates", coordinates).set("multiplicity", solution.multiplicity());
  return report;
}

Report report_roots(const Invocation& invocation, PolynomialInput& input) {
  const bool is_exact = invocation.has("--exact");
  if (is_exact && invocation.has("--digits")) throw bad_usage("--exact gives no digits");
  const int digits = digits_of(invocation);
  if (input.size() == 1 && input[0].is_constant()) throw bad_input("the polynomial has no variable");
  const TriangularSystem system(input.polynomials());
  const auto solutions = (is_exact ? solve_by_sign_determination : solve_by_isolation)(system.equations);
  if (!solutions) {
    throw bad_input("a polynomial vanishes for all values of its variable, over a solution of the others");
  }
  Report report;
  Json list = Json::array();
  for (const TriangularSolution& solution : *solutions) {
    const Report line = describe(solution, system, input, digits);
    add_line(report.text, line.text);
    list.push(line.json);
  }
  if (solutions->empty()) report.text = "no real solution";
  report.json.set("solutions", list);
  return report;
}

Report report_intersection(const Invocation& invocation, PolynomialInput& input) {
  const int digits = digits_of(invocation);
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
      line += (i == 0 ? "" : ", ") + input.written(plane[i]) + " = " +
              number_text(number.value, number.code, input.symbols(), digits);
      json.set(input.symbols().name(plane[i]), number_json(number.value, number.code, input.symbols(), digits));
    }
    add_line(report.text, line);
    points.push(json);
  }
  if (report.text.empty()) report.text = "no common real point";
  report.json.set("points", points);
  return report;
}

}  // namespace

extern const Command roots_command{
    "roots", "P...", "the real solutions of a polynomial or a triangular system",
    [](const Invocation& invocation) { return report_on_polynomials(invocation, 1, any_number, report_roots); },
    roots_options};

extern const Command intersect_command{
    "intersect", "F G", "the real points common to two plane curves",
    [](const Invocation& invocation) { return report_on_polynomials(invocation, 2, 2, report_intersection); },
    intersect_options};

}  // namespace thom::cli
