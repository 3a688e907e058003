#include "api/algebra/cells.hpp"

#include <algorithm>

#include "api/compute.hpp"
#include "api/output/numbers.hpp"
#include "lang/formula_walk.hpp"
#include "lang/write.hpp"
#include "tarski/cad/decomposition.hpp"

namespace thom {
namespace {

long dimension_of(const DecompositionCell& cell) {
  return std::ranges::count_if(cell.index, [](long position) { return position % 2 == 1; });
}

// Adds the cell's line to the text, and gives its object.
Json describe(const DecompositionCell& cell, const Symbols& names, std::string& text) {
  std::string index;
  for (const long position : cell.index) index += (index.empty() ? "" : ",") + std::to_string(position);
  text += "\n(" + index + ")  dim " + std::to_string(dimension_of(cell)) + (cell.truth ? "  true " : "  false") +
          "  [" + signs_text(cell.signs) + "]";
  Json sample = Json::object();
  const char* separator = "  ";
  for (const Coordinate& coordinate : cell.sample.coordinates()) {
    const Variable x = coordinate.variable;
    const ThomCode code = coordinate.value.rational() != nullptr ? ThomCode() : thom_code(x, cell.sample);
    text += std::exchange(separator, ", ") + write(x, names) + " = " + number_text(coordinate.value, code, names);
    sample.set(names.name(x), number_json(coordinate.value, code, names));
  }
  Json json = Json::object();
  json.set("index", cell.index).set("dimension", dimension_of(cell)).set("truth", cell.truth);
  return json.set("signs", signs_text(cell.signs)).set("sample", sample);
}

Report describe(const Decomposition& decomposition, const Symbols& names) {
  Report report{"variables:"};
  Json variables = Json::array();
  for (std::size_t at = 0; at < names.size(); ++at) {
    report.text += (at == 0 ? " " : ", ") + write(variable_at(at), names);
    variables.push(names.name(variable_at(at)));
  }
  std::vector<std::string> polynomials;
  for (const Polynomial& p : decomposition.polynomials) {
    polynomials.push_back(write(p, names));
    report.text += "\np" + std::to_string(polynomials.size()) + " = " + polynomials.back();
  }
  report.text += "\ncells: " + std::to_string(decomposition.cells.size()) + ", of which true: " +
                 std::to_string(std::ranges::count_if(decomposition.cells, &DecompositionCell::truth));
  Json cells = Json::array();
  for (const DecompositionCell& cell : decomposition.cells) cells.push(describe(cell, names, report.text));
  report.json.set("free_variables", variables).set("polynomials", polynomials).set("cells", cells);
  return report;
}

}  // namespace

Report report_cells(const Query& query, const Symbols& symbols, const Settings& settings) {
  std::vector<Variable> preferred = variables_named(settings.order, symbols);
  Formula formula = query.formula;
  const std::vector<Variable> free = free_variables(formula);
  if (formula.has_quantifier() || query.division) {
    const Finding found = compute({Question::Kind::qe, query}, settings, preferred).finding;
    formula = std::get<Finding::Equivalent>(found.content).formula;
  }
  std::erase_if(preferred, [&](Variable x) { return !std::ranges::binary_search(free, x); });
  std::vector<Variable> order = suggest_order(formula, preferred);
  for (const Variable x : free) {
    if (std::ranges::count(order, x) == 0) order.push_back(x);
  }
  Symbols names;
  for (const Variable x : order) names.fresh_variable(symbols.name(x));
  return describe(decompose(formula, order, settings.projection), names);
}

}  // namespace thom
