#include "tarski/search/nonlinear/mcsat.hpp"

#include <algorithm>
#include <set>

#include "lang/formula_walk.hpp"
#include "runtime/check.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"
#include "tarski/search/boolean/encoder.hpp"
#include "tarski/search/nonlinear/explanation.hpp"

namespace thom::search {
namespace {

// The variables that are more than a Boolean, which would occur only in `b > 0` and its negation.
std::set<Variable> numeric_variables(const Formula& formula) {
  std::set<Variable> numeric;
  for (const Formula& atom : atoms_of(formula)) {
    const Polynomial& p = atom.polynomial();
    const bool is_switch = p.term_count() == 1 && p.total_degree() == 1 &&
                           (atom.relation() == Relation::greater || atom.relation() == Relation::less_equal);
    if (!is_switch) numeric.insert(p.variables().begin(), p.variables().end());
  }
  return numeric;
}

// Variable i is names[i]. Those from `dimension` on are Booleans.
class Mcsat : private Theory {
 public:
  Mcsat(const McsatOptions& options, std::vector<Variable> names, std::size_t dimension)
      : options_(options),
        names_(std::move(names)),
        learner_(*this),
        valuation_(dimension, projector_),
        atoms_at_(dimension) {}

  std::optional<Model> run(const Formula& formula) {
    Encoder(learner_, [this](const Formula& atom) { return translate(atom); }).require(formula);
    if (learner_.solve() == Verdict::unsatisfiable) return std::nullopt;
    names_.resize(valuation_.size());
    Model model(valuation_.point(), names_);
    for (const auto& [name, literal] : switches_) model.assign(name, learner_.is_true(literal) ? 1 : 0);
    return model;
  }

 private:
  // An equation, with a false constraint for each of its roots; or else a chain that covers the line.
  struct Obstacle {
    std::optional<Constraint> equation;
    std::vector<Constraint> others;
    std::vector<Exclusion> chain;
  };

  Encoder::Translation translate(const Formula& atom) {
    const Polynomial& p = atom.polynomial();
    if (const std::size_t index = index_of(p.main_variable()); index >= atoms_at_.size()) {
      const auto [entry, is_new] = switches_.try_emplace(names_[index]);
      if (is_new) entry->second = Literal(learner_.add_proposition(), true);
      return atom.relation() == Relation::greater ? entry->second : !entry->second;
    }
    if (p.total_degree() > 1) {
      const std::vector<Factor>& factors = projector_.factorisation(p).factors;
      if (factors.size() > 1 || factors.front().multiplicity > 1) return by_factors(factors, atom.relation());
    }
    return literal_for({valuation_.intern(p), atom.relation()});
  }

  // The product is normalised, as its factors are.
  static Formula by_factors(const std::vector<Factor>& factors, Relation relation) {
    if (admits(relation, Sign::zero)) return !by_factors(factors, ~relation);
    Formula positive, negative = Formula::constant(false);
    for (const Factor& factor : factors) {
      if (relation == Relation::not_equal || factor.multiplicity % 2 == 0) {
        const Formula nonzero = Formula::atom(factor.base, Relation::not_equal);
        positive = positive && nonzero;
        negative = negative && nonzero;
        continue;
      }
      const Formula above = Formula::atom(factor.base, Relation::greater);
      const Formula below = Formula::atom(factor.base, Relation::less);
      const Formula same = (positive && above) || (negative && below);
      negative = (positive && below) || (negative && above);
      positive = same;
    }
    return relation == Relation::less ? negative : positive;
  }

  Literal literal_for(const Constraint& constraint) {
    if (!constraint.is_atom()) return !literal_for(!constraint);
    if (atoms_of_.size() <= constraint.polynomial) atoms_of_.resize(constraint.polynomial + 1);
    for (const Proposition p : atoms_of_[constraint.polynomial]) {
      if (atoms_[p] == constraint) return {p, true};
    }
    const Proposition p = learner_.add_proposition(ClauseLearner::Kind::evaluated);
    atoms_.resize(p);
    atoms_.emplace_back(constraint);
    atoms_of_[constraint.polynomial].push_back(p);
    atoms_at_[valuation_.level(constraint.polynomial)].push_back(p);
    return {p, true};
  }

  Constraint meaning(Literal literal) const {
    const Constraint& atom = *atoms_[literal.proposition()];
    return literal.truth() ? atom : !atom;
  }

  // Finds literals that leave one polynomial no sign, which takes no algebra.
  std::optional<Clause> check() override {
    for (; checked_ < learner_.trail().size(); ++checked_) {
      const Proposition p = learner_.trail()[checked_].proposition();
      if (p >= atoms_.size() || !atoms_[p] || atoms_[p]->root) continue;
      const Valuation::Id id = atoms_[p]->polynomial;
      if (valuation_.level(id) < valuation_.size()) continue;
      charge(20);
      Relation left = Relation::always;
      Clause clause;
      for (const Proposition sibling : atoms_of_[id]) {
        if (atoms_[sibling]->root || !learner_.is_assigned(sibling)) continue;
        const Literal literal(sibling, learner_.is_true({sibling, true}));
        left = left & meaning(literal).relation;
        clause.push_back(!literal);
      }
      if (left == Relation::never) return clause;
    }
    return std::nullopt;
  }

  bool wants_to_decide(bool propositions_done) const override {
    return !valuation_.is_complete() && (propositions_done || !options_.propositions_first);
  }

  std::vector<Constraint> constraints_on_next_variable() const {
    const std::vector<Proposition>& atoms = atoms_at_[valuation_.size()];
    charge(100 + 5 * static_cast<Work>(atoms.size()));
    std::vector<Constraint> constraints;
    for (const Proposition p : atoms) {
      if (learner_.is_assigned(p)) constraints.push_back(meaning({p, learner_.is_true({p, true})}));
    }
    return constraints;
  }

  // The first constraint that is false if the next variable takes this value.
  const Constraint* objection(const Real& value, const std::vector<Constraint>& constraints) {
    valuation_.push(value);
    const auto found = std::ranges::find_if(constraints, [&](const Constraint& c) { return !holds(c, valuation_); });
    valuation_.truncate(valuation_.size() - 1);
    return found == constraints.end() ? nullptr : &*found;
  }

  Real pick(std::span<const Stretch> gaps) const {
    const auto hint = options_.hints.find(names_[valuation_.size()]);
    return hint != options_.hints.end() ? value_near(hint->second, gaps) : simple_value(gaps, options_.prefer_ends);
  }

  // With an equation at hand only its roots are isolated, and the other constraints are tried on them.
  std::variant<Real, Obstacle> solve_equation(const Constraint& equation, std::vector<Constraint> constraints) {
    std::erase(constraints, equation);
    Obstacle obstacle{equation};
    std::vector<Stretch> points;
    for (const Real& root : valuation_.line(equation.polynomial).roots) {
      if (!obstacle.others.empty() && objection(root, obstacle.others) != nullptr) continue;
      if (const Constraint* violated = objection(root, constraints)) {
        obstacle.others.push_back(*violated);
      } else {
        points.push_back({{&root, false}, {&root, true}});
      }
    }
    if (points.empty()) return obstacle;
    return pick(points);
  }

  std::variant<Real, Obstacle> find_value(std::vector<Constraint> constraints) {
    const Real* previous = valuation_.previous();
    if (previous != nullptr && options_.hints.empty() && objection(Real(*previous), constraints) == nullptr) {
      return *previous;
    }
    const Variable x = variable_at(valuation_.size());
    std::stable_sort(constraints.begin(), constraints.end(), [&](const Constraint& a, const Constraint& b) {
      const Polynomial &p = valuation_.polynomial(a.polynomial), &q = valuation_.polynomial(b.polynomial);
      return p.degree(x) != q.degree(x) ? p.degree(x) < q.degree(x) : p < q;
    });
    for (const Constraint& constraint : constraints) {
      if (constraint.is_equation() && !valuation_.line(constraint.polynomial).is_nullified()) {
        return solve_equation(constraint, constraints);
      }
    }
    Survey found = survey(constraints, valuation_);
    if (found.gaps.empty()) return Obstacle{std::nullopt, {}, std::move(found.chain)};
    return pick(found.gaps);
  }

  Clause explain(const Obstacle& obstacle) {
    std::vector<Constraint> parts = obstacle.equation
                                        ? explain_equation(*obstacle.equation, obstacle.others, valuation_, projector_)
                                        : explain_chain(obstacle.chain, valuation_, projector_);
    if (obstacle.equation) parts.push_back(*obstacle.equation);
    parts.insert(parts.end(), obstacle.others.begin(), obstacle.others.end());
    for (const Exclusion& link : obstacle.chain) parts.push_back(link.constraint);
    tally("MCSAT conflicts");
    THOM_TRACE(search, "level {}: no value is left; the explanation has {} literals", valuation_.size() + 1,
               parts.size());
    charge(microsecond * static_cast<Work>(parts.size()));
    Clause clause;
    for (const Constraint& part : parts) {
      const Literal literal = literal_for(part);
      if (!learner_.is_assigned(literal.proposition())) {
        learner_.assign_by_evaluation(literal, decided_at_[valuation_.level(part.polynomial)]);
      }
      THOM_CHECK(learner_.is_true(literal));
      THOM_AUDIT(valuation_.level(part.polynomial) == valuation_.size() || holds(part, valuation_));
      clause.push_back(!literal);
    }
    return clause;
  }

  // Atoms whose clauses are all true already are left unevaluated: most belong to cells far from here.
  std::optional<Clause> decide() override {
    const auto outcome = find_value(constraints_on_next_variable());
    if (const auto* obstacle = std::get_if<Obstacle>(&outcome)) return explain(*obstacle);
    const std::vector<Proposition>& atoms = atoms_at_[valuation_.size()];
    THOM_TRACE(search, "level {}: value near {}", valuation_.size() + 1, std::get<Real>(outcome).lower());
    valuation_.push(std::get<Real>(outcome));
    learner_.open_level();
    decided_at_.push_back(learner_.level());
    for (const Proposition p : atoms) {
      if (learner_.is_assigned(p) || !learner_.is_needed(p)) continue;
      learner_.assign_by_evaluation({p, holds(*atoms_[p], valuation_)}, learner_.level());
    }
    return std::nullopt;
  }

  // One that leaves the variable a value, so that the others need no explanation.
  Literal choose(std::span<const Literal> candidates) override {
    std::vector<Constraint> constraints = constraints_on_next_variable();
    for (const Literal candidate : candidates.first(candidates.size() - 1)) {
      constraints.push_back(meaning(candidate));
      if (!survey(constraints, valuation_).gaps.empty()) return candidate;
      constraints.pop_back();
    }
    return candidates.back();
  }

  void backtrack(int level, std::size_t trail_size) override {
    while (!decided_at_.empty() && decided_at_.back() > level) decided_at_.pop_back();
    valuation_.truncate(decided_at_.size());
    checked_ = std::min(checked_, trail_size);
  }

  const McsatOptions& options_;
  std::vector<Variable> names_;
  ClauseLearner learner_;
  Projector projector_;
  Valuation valuation_;
  std::map<Variable, Literal> switches_;
  std::vector<std::vector<Proposition>> atoms_of_;  // by polynomial
  std::vector<std::optional<Constraint>> atoms_;    // by proposition
  std::vector<std::vector<Proposition>> atoms_at_;  // by main variable
  std::vector<int> decided_at_;                     // the learner's level, for each variable with a value
  std::size_t checked_ = 0;                         // of the trail
};

}  // namespace

std::optional<Model> solve_by_mcsat(const Formula& formula, const McsatOptions& options) {
  const std::set<Variable> numeric = numeric_variables(formula);
  std::vector<Variable> names = options.order;
  std::stable_partition(names.begin(), names.end(), [&](Variable x) { return numeric.contains(x); });
  std::unordered_map<Variable, Variable> positions;
  for (std::size_t i = 0; i < names.size(); ++i) positions[names[i]] = variable_at(i);
  return Mcsat(options, std::move(names), numeric.size()).run(renamed(formula, [&](Variable x) {
    return positions.at(x);
  }));
}

}  // namespace thom::search
