#include "api/compute.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "tarski/decide.hpp"
#include "tarski/optimise.hpp"

namespace thom {
namespace {

using Kind = Question::Kind;

Formula without_quantifiers(const Formula& formula, const EliminationOptions& options) {
  if (!formula.has_quantifier()) return formula;
  return eliminate(formula, {.jobs = options.jobs, .progress = options.progress}).answer;
}

bool is_forced(const EliminationOptions& options) {
  return options.engine != Engine::automatic || options.projection != ProjectionOperator::automatic ||
         !options.order.empty();
}

void require_guarded_divisions(const Query& query, const EliminationOptions& options) {
  if (!query.division) return;
  const Formula gap =
      !equivalence(without_quantifiers(query.formula, options), without_quantifiers(query.division->widest, options));
  if (decide(query.assumption && gap, {options.jobs, options.progress}).model) throw query.division->error;
}

void add_coordinate(Record& record, const AlgebraicNumber& number) {
  record.formulas.push_back(Formula::atom(number.code.polynomial, Relation::equal));
  record.numbers.push_back(number.index);
}

Computed eliminated(const Query& query, EliminationOptions options) {
  options.assumption = without_quantifiers(query.assumption, options);
  Elimination found = eliminate(query.formula, options);
  return {{{found.answer}, {}}, std::move(found.engine)};
}

Computed witness(Formula formula, const EliminationOptions& options) {
  Computed computed;
  const std::vector<Variable> variables = free_variables(formula);
  if (is_forced(options)) {
    computed = eliminated({formula}, options);
    formula = computed.record.formulas[0];
  }
  Decision decision = decide(formula, {options.jobs, options.progress});
  if (computed.engine.empty()) computed.engine = decision.engine;
  computed.record = {{}, {decision.model.has_value()}};
  if (decision.model) {
    for (const Variable x : variables) add_coordinate(computed.record, decision.model->value_of(x));
  }
  return computed;
}

Record optimum(const Objective& objective, const EliminationOptions& options) {
  const Optimum found = optimise(objective, SearchOptions{options.jobs, options.progress});
  Record record{{}, {static_cast<long>(found.kind)}};
  if (found.bound) add_coordinate(record, *found.bound);
  if (!found.point) return record;
  for (const Variable x : free_variables(objective.graph)) {
    if (x != objective.value) add_coordinate(record, found.point->value_of(x));
  }
  return record;
}

Record optimum(const Question& question, EliminationOptions options) {
  Objective objective{question.query.formula, question.value,
                      question.kind == Kind::minimize ? Goal::minimum : Goal::maximum};
  // What is assumed of other variables than the parameters is a constraint.
  const auto is_parameter = [&](Variable x) { return std::ranges::count(question.parameters, x) > 0; };
  for (const Formula& assumed : conjuncts_of(question.query.assumption)) {
    const bool on_parameters =
        !question.parameters.empty() && std::ranges::all_of(free_variables(assumed), is_parameter);
    Formula& target = on_parameters ? options.assumption : objective.graph;
    target = target && assumed;
  }
  if (question.parameters.empty()) return optimum(objective, options);
  options.assumption = without_quantifiers(options.assumption, options);
  const ParametricOptimum found = optimise(objective, question.parameters, options);
  return {{found.bound, found.attained, found.unbounded, found.infeasible}, {}};
}

}  // namespace

Computed compute(const Question& question, const EliminationOptions& options) {
  const Query& query = question.query;
  require_guarded_divisions(query, options);
  if (question.kind == Kind::qe) return eliminated(query, options);
  if (question.is_optimum()) return {optimum(question, options), "optimise"};
  return witness(query.assumption && (question.kind == Kind::solve ? query.formula : !query.formula), options);
}

}  // namespace thom
