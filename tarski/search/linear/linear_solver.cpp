#include "tarski/search/linear/linear_solver.hpp"

#include <algorithm>
#include <set>

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"

namespace thom::search {

LinearSolver::LinearSolver()
    : learner_(*this), encoder_(learner_, [this](const Formula& atom) { return translate(atom); }) {}

// The form is linear, normalised and without a constant term.
Simplex::Column LinearSolver::column_for(const Polynomial& form) {
  const auto unknown = [&](Variable x) {
    const auto [entry, is_new] = unknowns_.try_emplace(x);
    if (is_new) entry->second = simplex_.add_unknown();
    return entry->second;
  };
  if (form.term_count() == 1) return unknown(form.main_variable());
  if (const auto known = sums_.find(form); known != sums_.end()) return known->second;
  Simplex::Sum sum;
  for (const Term& term : form.terms()) sum.push_back({unknown(term.powers.front().variable), term.coefficient});
  std::ranges::sort(sum, {}, &Simplex::Entry::column);
  return sums_[form] = simplex_.add_sum(std::move(sum));
}

Literal LinearSolver::at_most(Simplex::Column column, const Perturbed& bound) {
  auto& ladder = ladders_[column];
  const auto [rung, is_new] = ladder.try_emplace(bound);
  if (!is_new) return rung->second;
  const Literal literal = rung->second = Literal(learner_.add_proposition(), true);
  meanings_.resize(literal.proposition());
  meanings_.emplace_back(UpperBound{column, bound});
  if (rung != ladder.begin()) learner_.add_tautology({!std::prev(rung)->second, literal});
  if (std::next(rung) != ladder.end()) learner_.add_tautology({!literal, std::next(rung)->second});
  return literal;
}

Encoder::Translation LinearSolver::translate(const Formula& atom) {
  const Polynomial& p = atom.polynomial();
  THOM_CHECK(p.total_degree() == 1);
  const Relation relation = atom.relation();
  if (relation == Relation::equal || relation == Relation::not_equal) {
    const Formula equation = Formula::atom(p, Relation::less_equal) && Formula::atom(p, Relation::greater_equal);
    return relation == Relation::equal ? equation : !equation;
  }
  const Polynomial form = p - p.constant_term();
  const bool is_upper = admits(relation, Sign::negative);
  const bool is_strict = admits(relation, Sign::zero) != is_upper;  // as an upper bound
  const Literal literal =
      at_most(column_for(form.primitive()), {Rational(-p.constant_term(), form.content()), is_strict ? -1 : 0});
  return is_upper ? literal : !literal;
}

std::optional<Clause> LinearSolver::check() {
  while (bounds_before_.size() < learner_.trail().size()) {
    const Literal literal = learner_.trail()[bounds_before_.size()];
    bounds_before_.push_back(simplex_.bound_count());
    const Proposition p = literal.proposition();
    if (p >= meanings_.size() || !meanings_[p] || !learner_.is_useful(literal)) continue;
    const auto& [column, bound] = *meanings_[p];
    auto conflict = literal.truth()
                        ? simplex_.tighten(column, Simplex::upper, bound, literal)
                        : simplex_.tighten(column, Simplex::lower, {bound.standard, bound.infinitesimal + 1}, literal);
    if (conflict) return conflict;
  }
  return simplex_.check();
}

std::optional<bool> LinearSolver::preferred_truth(Proposition p) {
  if (p >= meanings_.size() || !meanings_[p]) return std::nullopt;
  return simplex_.value(meanings_[p]->column) <= meanings_[p]->bound;
}

void LinearSolver::backtrack(int /*level*/, std::size_t trail_size) {
  if (trail_size >= bounds_before_.size()) return;
  simplex_.retract_bounds(bounds_before_[trail_size]);
  bounds_before_.resize(trail_size);
}

Verdict LinearSolver::solve(std::span<const Formula> assumptions, long conflict_limit) {
  assumed_.clear();
  for (const Formula& assumption : assumptions) assumed_.push_back(encoder_.literal_for(assumption));
  const Verdict verdict = learner_.solve(assumed_, conflict_limit);
  if (verdict == Verdict::satisfiable) epsilon_ = simplex_.small_enough_epsilon();
  return verdict;
}

Rational LinearSolver::value(Variable x) const {
  const auto unknown = unknowns_.find(x);
  if (unknown == unknowns_.end()) return 0;
  Perturbed value = simplex_.value(unknown->second);
  value.standard.add_product(value.infinitesimal, epsilon_);
  return value.standard;
}

Model LinearSolver::model(std::span<const Variable> variables) const {
  charge(200 * static_cast<Work>(variables.size()));
  Model model;
  for (const Variable x : variables) model.assign(x, value(x));
  return model;
}

std::optional<Perturbed> LinearSolver::extreme(Variable x, Simplex::Side side) {
  const Simplex::Column column = column_for(Polynomial(x));
  return simplex_.push(column, side) ? std::optional(simplex_.value(column)) : std::nullopt;
}

std::vector<std::size_t> LinearSolver::core() const {
  std::set<Literal> wanted(learner_.core().begin(), learner_.core().end());
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < assumed_.size(); ++i) {
    if (wanted.erase(assumed_[i]) > 0) positions.push_back(i);
  }
  return positions;
}

}  // namespace thom::search
