#include "api/algebra/systems.hpp"

#include <algorithm>

#include "api/output/numbers.hpp"
#include "lifting/systems/real_solutions.hpp"
#include "tarski/count.hpp"
#include "tarski/decide.hpp"
#include "tarski/search/pin.hpp"

namespace thom {
namespace {

// A coordinate for printing. `value` is exact, or a fraction that is printed with the same digits.
struct Shown {
  Real value;
  bool is_exact = true;

  const Rational* rational() const { return is_exact ? value.rational() : nullptr; }
};

struct ShownSolution {
  std::vector<Shown> coordinates;
  std::string ending;          // of its line
  Json json = Json::object();  // its members beside the coordinates
};

// The exact value would take an eliminant, which for a large system costs more than all the rest.
Shown shown_coordinate(const RealSolutions& solutions, std::size_t solution, Variable x, int digits) {
  if (const std::optional<Rational> value = solutions.short_rational(solution, x)) return {*value};
  for (const int more_digits : {8, 32, 256}) {
    const Integer scale = pow(Integer(10), digits + more_digits);
    const Rational near = solutions.rounded(solution, x, scale), step(1, scale);
    if (rounded_text(near - step, digits) == rounded_text(near + step, digits)) return {near, false};
  }
  return {solutions.coordinate(solution, x)};
}

void add_multiplicity(ShownSolution& shown, long multiplicity) {
  if (multiplicity > 1) shown.ending += ", multiplicity " + std::to_string(multiplicity);
  shown.json.set("multiplicity", multiplicity);
}

Report listed(std::vector<ShownSolution> solutions, const PolynomialInput& input, int digits) {
  const auto is_lower = [](const Shown& a, const Shown& b) { return compare(a.value, b.value) < 0; };
  std::ranges::sort(solutions, [&](const ShownSolution& a, const ShownSolution& b) {
    return std::ranges::lexicographical_compare(a.coordinates, b.coordinates, is_lower);
  });
  const std::vector<Variable> variables = input.variables();
  Report report;
  Json list = Json::array();
  for (const ShownSolution& solution : solutions) {
    std::string line;
    Json coordinates = Json::array();
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const Shown& shown = solution.coordinates[i];
      const std::string name = input.written(variables[i]);
      line += (i == 0 ? "" : ", ") + name + " = ";
      line += shown.rational() != nullptr ? shown.rational()->to_string() : rounded_text(shown.value, digits);
      Json json = Json::object().set("variable", name).set("decimal", rounded_decimal(shown.value, digits));
      coordinates.push(shown.rational() != nullptr ? json.set("rational", shown.rational()->to_string()) : json);
    }
    report.add_line(line + solution.ending);
    list.push(Json::object().set("coordinates", coordinates).merge(solution.json));
  }
  if (solutions.empty()) report.text = "no real solution";
  report.json.set("solutions", list);
  return report;
}

Report approximated(const RealSolutions& solutions, const PolynomialInput& input, int digits) {
  const std::vector<Variable> variables = input.variables();
  std::vector<ShownSolution> all(solutions.size());
  for (std::size_t k = 0; k < all.size(); ++k) {
    for (const Variable x : variables) all[k].coordinates.push_back(shown_coordinate(solutions, k, x, digits));
    add_multiplicity(all[k], solutions.multiplicity(k));
  }
  return listed(std::move(all), input, digits);
}

// Each coordinate as a rational function of one number t, and each solution as the Thom code of its t.
Report represented(const RealSolutions& solutions, const PolynomialInput& input) {
  std::string name = "t";
  while (input.symbols().find(name)) name += '_';
  Symbols names;
  const Variable t = names.free_variable(name);
  const auto in_t = [&](const Univariate& p) { return write(to_polynomial(p, t), names); };
  const UnivariateRepresentation& representation = solutions.representation();
  const std::string minimal = in_t(representation.minimal), denominator = in_t(representation.denominator);
  Report report{minimal + " = 0"};
  Json numerators = Json::object();
  for (std::size_t i = 0; i < representation.variables.size(); ++i) {
    const std::string variable = input.written(representation.variables[i]),
                      numerator = in_t(representation.numerators[i]);
    report.add_line(
        std::string(variable).append(" = (").append(numerator).append(") / (").append(denominator).append(")"));
    numerators.set(variable, numerator);
  }
  Json list = Json::array();
  for (std::size_t k = 0; k < solutions.size(); ++k) {
    const std::string code = signs_text(solutions.thom_code(k));
    ShownSolution shown{{}, " (Thom code " + code + ")", Json::object().set("thom_code", code)};
    add_multiplicity(shown, solutions.multiplicity(k));
    report.add_line(name + shown.ending);
    list.push(shown.json);
  }
  Json json = Json::object().set("variable", name).set("polynomial", minimal).set("numerators", numerators);
  report.json.set("representation", json.set("denominator", denominator)).set("solutions", list);
  return report;
}

// Where the complex solutions are infinitely many, the real ones may still be few. The search finds one after another.
std::optional<Report> searched(const PolynomialInput& input, int digits) {
  const std::vector<Variable> variables = input.variables();
  Formula left;
  for (const Polynomial& p : input.polynomials()) left = left && Formula::atom(p, Relation::equal);
  if (!count_solutions(left, variables, {}).cases.at(0).solutions) return std::nullopt;
  std::vector<ShownSolution> all;
  while (const std::optional<Model> model = decide(left).model) {
    ShownSolution& shown = all.emplace_back();
    Formula is_this_one;
    for (const Variable x : variables) {
      const AlgebraicNumber number = model->value_of(x);
      is_this_one = is_this_one && defining_formula(number);
      shown.coordinates.push_back({number.value});
      if (!input.request().is_exact || number.value.rational() != nullptr) continue;
      shown.ending += "; " + input.written(x) + " is the root of " + input.written(number.code.polynomial) +
                      " with Thom code " + signs_text(number.code.signs);
    }
    left = left && !is_this_one;
  }
  return listed(std::move(all), input, digits);
}

}  // namespace

std::optional<Report> report_general_system(PolynomialInput& input) {
  const int digits = input.request().digits.value_or(default_digits);
  const std::optional<RealSolutions> solutions = solve_finite_system(input.polynomials(), input.variables());
  if (!solutions) return searched(input, digits);
  return input.request().is_exact && solutions->size() > 0 ? represented(*solutions, input)
                                                           : approximated(*solutions, input, digits);
}

}  // namespace thom
