#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/linearise.hpp"
#include "tarski/search/nonlinear/mcsat.hpp"

namespace thom::search {
namespace {

// In the linear problem, a variable stands for its own exponent, and has a twin for its sign.
class Curve {
 public:
  explicit Curve(const Formula& formula)
      : formula_(formula), twins_(index_of(first_unused_variable(formula))), next_(variable_at(2 * twins_)) {}

  std::optional<Model> find() {
    LinearSolver solver;
    solver.require(map_atoms(formula_, [&](const Formula& atom) {
      Formula cases = Formula::constant(false);
      for (const Sign sign : {Sign::negative, Sign::positive}) {
        if (admits(atom.relation(), sign)) cases = cases || dominates(atom.polynomial(), sign);
      }
      return cases;
    }));
    if (solver.solve() != Verdict::satisfiable) return std::nullopt;
    constexpr long largest_exponent = 1 << 12;
    for (long scale = 1; scale <= largest_exponent; scale *= 2) {
      Model model;
      for (const Variable x : free_variables(formula_)) {
        const Integer exponent = (solver.value(x) * scale).floor();
        if (abs(exponent) > largest_exponent) return std::nullopt;
        model.assign(x, Rational(solver.value(twin(x)) > 0 ? -1 : 1).times_power_of_two(exponent.to_long()));
      }
      if (model.satisfies(formula_)) return model;
    }
    return std::nullopt;
  }

 private:
  Variable twin(Variable x) const { return variable_at(twins_ + index_of(x)); }

  // Some term of this sign grows faster than a threshold, and all of the other sign more slowly.
  Formula dominates(const Polynomial& p, Sign sign) {
    const Polynomial threshold(std::exchange(next_, successor(next_)));
    std::vector<Formula> leaders, conditions;
    for (const Term& term : p.terms()) {
      Formula has_sign = Formula::constant(term.coefficient.sign() == sign);
      Polynomial lead = -threshold;
      for (const Power& power : term.powers) {
        lead += Polynomial(power.variable) * power.exponent;
        if (power.exponent % 2 == 0) continue;
        has_sign = equivalence(has_sign, Formula::atom(Polynomial(twin(power.variable)), Relation::less_equal));
      }
      leaders.push_back(has_sign && Formula::atom(lead - 1, Relation::greater_equal));
      conditions.push_back(has_sign || Formula::atom(lead, Relation::less_equal));
    }
    conditions.push_back(Formula::any_of(leaders));
    return Formula::all_of(conditions);
  }

  Formula formula_;
  std::uint64_t twins_;
  Variable next_;
};

std::optional<Model> model_on_line(const Formula& formula, const Model& from, const Model& to) {
  const Variable t = first_unused_variable(formula);
  const auto coordinate = [&](Variable x) {
    const Rational &start = *from.rational(x), step = *to.rational(x) - start;
    return std::pair(Polynomial(t) * (step.numerator() * start.denominator()) + start.numerator() * step.denominator(),
                     Polynomial(start.denominator() * step.denominator()));
  };
  const Formula on_line = map_atoms(formula, [&](const Formula& atom) {
    Polynomial p = atom.polynomial();
    for (const Variable x : atom.polynomial().variables()) {
      const auto [numerator, denominator] = coordinate(x);
      p = p.substituted(x, numerator, denominator);
    }
    return Formula::atom(p, atom.relation());
  });
  std::optional<Model> model = solve_by_mcsat(on_line, {{t}});
  if (!model) return std::nullopt;
  for (const Variable x : free_variables(formula)) {
    const auto [numerator, denominator] = coordinate(x);
    model->assign(x, numerator, denominator);
  }
  return model;
}

}  // namespace

std::optional<Model> find_subtropical_model(const Formula& formula) {
  std::vector<Formula> conjuncts = conjuncts_of(formula);
  const auto equation = std::ranges::find_if(conjuncts, &Formula::is_equation);
  if (equation == conjuncts.end()) return Curve(formula).find();
  if (std::ranges::count_if(conjuncts, &Formula::is_equation) > 1) return std::nullopt;
  const auto model_on_side = [&](Relation side) {
    *equation = Formula::atom(equation->polynomial(), side);
    return Curve(Formula::all_of(conjuncts)).find();
  };
  const std::optional<Model> below = model_on_side(Relation::less);
  const std::optional<Model> above = below ? model_on_side(Relation::greater) : std::nullopt;
  return above ? model_on_line(formula, *below, *above) : std::nullopt;
}

}  // namespace thom::search
