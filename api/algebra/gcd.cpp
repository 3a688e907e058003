// thom gcd.
#include "api/algebra/input.hpp"
#include "lang/formula_walk.hpp"
#include "projection/parametric_gcd.hpp"

namespace thom {
namespace {

ComplexSystem as_complex_system(const Formula& assumption) {
  ComplexSystem system;
  if (assumption.is_false()) return system.with_zero(1);
  for (const Formula& part : conjuncts_of(assumption)) {
    if (!part.is_atom() || part.relation() != mirrored(part.relation())) {
      throw bad_input("for a gcd, the assumption must be a conjunction of equations and disequations");
    }
    (part.relation() == Relation::equal ? system.zeros : system.nonzeros).push_back(part.polynomial());
  }
  return system;
}

}  // namespace

Report report_gcd(PolynomialInput& input) {
  const Variable x = input.main_variable();
  Report report;
  Json cases = Json::array();
  for (const GcdCase& one : parametric_gcd(input[0], input[1], x, as_complex_system(input.assumption(x)))) {
    Formula condition;
    const auto listed = [&](const std::vector<Polynomial>& polynomials, Relation relation) {
      Json list = Json::array();
      for (const Polynomial& p : polynomials) {
        condition = condition && Formula::atom(p, relation);
        list.push(input.written(p.normalised()));
      }
      return list;
    };
    const std::string divisor = input.written(one.gcd);
    Json json = Json::object().set("gcd", divisor).set("equations", listed(one.condition.zeros, Relation::equal));
    cases.push(json.set("disequations", listed(one.condition.nonzeros, Relation::not_equal)));
    report.add_line(condition.is_true() ? divisor : "if " + input.written(condition) + ": " + divisor);
  }
  if (report.text.empty()) throw bad_input("the assumption never holds");
  report.json.set("cases", cases);
  return report;
}

}  // namespace thom
