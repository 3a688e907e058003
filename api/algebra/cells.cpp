#include "api/algebra/cells.hpp"

#include <algorithm>

#include "api/compute.hpp"
#include "api/errors.hpp"
#include "api/output/numbers.hpp"
#include "lang/formula_walk.hpp"
#include "lang/write.hpp"
#include "tarski/cad/decomposition.hpp"
#include "tarski/reduce/root_forms.hpp"

namespace thom {
namespace {

long dimension_of(const DecompositionCell& cell) {
  return std::ranges::count_if(cell.index, [](long position) { return position % 2 == 1; });
}

// A radical stands for a root only where the decomposition keeps the signs that it relies on.
SolvedForm bounds_of(const DecompositionCell& cell, const std::vector<Polynomial>& invariant, RootForms& forms) {
  std::vector<SolvedForm> bounds;
  SamplePoint below;
  bool is_point = true;
  for (const auto& [x, value] : cell.sample.coordinates()) {
    const auto is_invariant = [&](const Polynomial& guard) {
      return guard.is_constant() || std::ranges::all_of(factor(guard).factors, [&](const Factor& part) {
               return std::ranges::count(invariant, part.base) > 0;
             });
    };
    const auto add = [&, x = x](const std::optional<IndexedRoot>& root, Relation relation) {
      if (!root) return;
      const RootForm& form = forms.of(*root, below);
      const bool is_sure = is_point || std::ranges::all_of(form.guards, is_invariant);
      ExplicitTerm term = (is_sure ? form : forms.indexed(*root)).term;
      for (const auto& [y, fixed] : below.coordinates()) {
        if (is_point && fixed.rational() != nullptr) term = term.substituted(y, *fixed.rational());
      }
      bounds.push_back(SolvedForm::compared(x, relation, term));
    };
    const auto& [lower, upper] = cell.extents[index_of(x)];
    const bool is_section = cell.index[index_of(x)] % 2 == 0;
    add(lower, is_section ? Relation::equal : Relation::greater);
    if (!is_section) add(upper, Relation::less);
    below.push(x, value);
    is_point &= is_section;
  }
  return SolvedForm::all_of(std::move(bounds));
}

// Adds the cell's line to the text, and gives its object.
Json describe(const DecompositionCell& cell, const std::string& bounds, const Symbols& names, int digits,
              std::string& text) {
  std::string index;
  for (const long position : cell.index) index += (index.empty() ? "" : ",") + std::to_string(position);
  text += "\n(" + index + ")  dim " + std::to_string(dimension_of(cell)) + (cell.truth ? "  true " : "  false") +
          "  [" + signs_text(cell.signs) + "]";
  Json sample = Json::object();
  const char* separator = "  ";
  for (const Coordinate& coordinate : cell.sample.coordinates()) {
    const Variable x = coordinate.variable;
    const ThomCode code = coordinate.value.rational() != nullptr ? ThomCode() : thom_code(x, cell.sample);
    text +=
        std::exchange(separator, ", ") + write(x, names) + " = " + number_text(coordinate.value, code, names, digits);
    sample.set(names.name(x), number_json(coordinate.value, code, names, digits));
  }
  text += "  # " + bounds;
  Json json = Json::object();
  json.set("index", cell.index).set("dimension", dimension_of(cell)).set("truth", cell.truth);
  return json.set("signs", signs_text(cell.signs)).set("sample", sample).set("bounds", bounds);
}

Report describe(const Decomposition& decomposition, const Symbols& names, int digits) {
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
  RootForms forms;
  for (const DecompositionCell& cell : decomposition.cells) {
    cells.push(
        describe(cell, write(bounds_of(cell, decomposition.polynomials, forms), names), names, digits, report.text));
  }
  report.json.set("free_variables", variables).set("polynomials", polynomials).set("cells", cells);
  return report;
}

}  // namespace

Report report_cells(const Query& query, const Symbols& symbols, const Settings& settings) {
  if (query.pi) throw bad_input("cells cannot be shown for a formula with the number pi");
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
  return describe(decompose(formula, order, settings.projection), names, settings.digits.value_or(default_digits));
}

}  // namespace thom
