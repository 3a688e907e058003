// The signs of Hermite's minors are read one at a time by an automaton, whose paths make a decision diagram over
// their irreducible factors. Paths that no polynomial can take are left open, and shorten the formula (after Iwane,
// Higuchi and Anai, "An effective implementation of a special quantifier elimination for a sign definite condition
// by logical formula simplification", 2013).
#include "tarski/rewrite/query_condition.hpp"

#include <algorithm>
#include <map>

#include "algebra/factor.hpp"
#include "projection/sturm_habicht.hpp"
#include "runtime/effort.hpp"
#include "tarski/rewrite/sign_diagram.hpp"
#include "tarski/simplify/simplify.hpp"

namespace thom {
namespace {

using Set = SignDiagrams::Set;

// The minors of all queries in a row, as products of the factors whose signs matter.
struct Minors {
  struct Product {
    Sign unit;
    std::vector<std::pair<std::size_t, long>> factors;  // the index, and the multiplicity
  };

  void add(const Polynomial& minor, const Formula& context) {
    const Factorisation parts = factor(minor);
    Product product{parts.constant.sign(), {}};
    for (const Factor& part : parts.factors) {
      const std::size_t index = std::ranges::find(factors, part.base) - factors.begin();
      if (index == factors.size()) {
        factors.push_back(part.base);
        possible.push_back(possible_signs(part.base, context));
      }
      product.factors.emplace_back(index, part.multiplicity);
    }
    products.push_back(std::move(product));
  }

  static Relation possible_signs(const Polynomial& p, const Formula& context) {
    Relation signs = Relation::never;
    for (const Sign sign : all_signs) {
      if (!simplify(comparison(p, only(sign)), context).is_false()) signs = signs | only(sign);
    }
    return signs;
  }

  std::vector<Polynomial> factors;
  std::vector<Relation> possible;  // by factor
  std::vector<Product> products;
};

// Whether a query can come out so, if the form `roots` counts the only roots at which it may not vanish.
bool is_within(const Inertia& query, const Inertia& roots) {
  const long least_real = std::max(std::abs(query.signature), query.rank - (roots.rank - roots.signature));
  return least_real <= roots.signature;
}

class Automaton {
 public:
  Automaton(const Minors& minors, std::span<const WeightedQuery> queries, bool first_counts_roots,
            const SumVerdict& verdict, bool is_reversed)
      : minors_(minors),
        queries_(queries),
        first_counts_roots_(first_counts_roots),
        verdict_(verdict),
        is_reversed_(is_reversed),
        diagrams_([this](std::size_t position, Relation signs) {
          return comparison(minors_.factors[position_of(position)], signs);
        }) {
    for (const Minors::Product& product : minors.products) sign_sets_.push_back(sign_sets(product));
  }

  Formula formula() {
    Set possible = SignDiagrams::everything;
    for (std::size_t i = 0; i < minors_.factors.size(); ++i) {
      possible = diagrams_.both(possible, diagrams_.where(position_of(i), minors_.possible[i]));
    }
    const Outcome outcome = run({});
    return diagrams_.separate(diagrams_.both(outcome.accepted, possible), diagrams_.both(outcome.rejected, possible));
  }

 private:
  using SignSets = std::array<Set, 3>;  // where a minor has each sign, rising
  struct State {
    std::size_t query = 0;
    Inertia current, roots;
    long sum = 0;
    friend auto operator<=>(const State&, const State&) = default;
  };
  struct Outcome {
    Set accepted = SignDiagrams::nothing, rejected = SignDiagrams::nothing;
  };

  std::size_t position_of(std::size_t index) const { return is_reversed_ ? minors_.factors.size() - 1 - index : index; }

  SignSets sign_sets(const Minors::Product& product) {
    SignSets sets{};
    sets[to_int(product.unit) + 1] = SignDiagrams::everything;
    for (const auto& [index, multiplicity] : product.factors) {
      SignSets next{};
      for (const Sign sign : all_signs) {
        if (!admits(minors_.possible[index], sign)) continue;
        const bool is_forced = minors_.possible[index] == only(sign);
        const Set here = is_forced ? SignDiagrams::everything : diagrams_.where(position_of(index), only(sign));
        for (const Sign before : all_signs) {
          Set& target = next[to_int(before * pow(sign, multiplicity)) + 1];
          target = diagrams_.either(target, diagrams_.both(sets[to_int(before) + 1], here));
        }
      }
      sets = next;
    }
    return sets;
  }

  Outcome finish_query(const State& state) {
    State next{state.query + 1, {}, state.roots, state.sum + queries_[state.query].weight * state.current.signature};
    if (first_counts_roots_) {
      if (state.query == 0) next.roots = {state.current.signature, state.current.rank};
      if (!is_within(state.current, next.roots)) return {};
    }
    if (next.query < queries_.size()) return run(next);
    const std::optional<bool> wanted = verdict_(next.sum);
    if (!wanted) return {};
    return *wanted ? Outcome{.accepted = SignDiagrams::everything} : Outcome{.rejected = SignDiagrams::everything};
  }

  Outcome run(const State& state) {
    const std::size_t degree = sign_sets_.size() / queries_.size();
    if (state.current.size == degree) return finish_query(state);
    if (const auto found = outcomes_.find(state); found != outcomes_.end()) return found->second;
    charge(microsecond);
    Outcome outcome;
    for (const Sign sign : all_signs) {
      const Set here = sign_sets_[state.query * degree + state.current.size][to_int(sign) + 1];
      State next = state;
      if (here == SignDiagrams::nothing || !next.current.add_minor(sign)) continue;
      const Outcome rest = run(next);
      outcome.accepted = diagrams_.either(outcome.accepted, diagrams_.both(here, rest.accepted));
      outcome.rejected = diagrams_.either(outcome.rejected, diagrams_.both(here, rest.rejected));
    }
    return outcomes_[state] = outcome;
  }

  const Minors& minors_;
  std::span<const WeightedQuery> queries_;
  bool first_counts_roots_;
  const SumVerdict& verdict_;
  bool is_reversed_;
  SignDiagrams diagrams_;
  std::vector<SignSets> sign_sets_;
  std::map<State, Outcome> outcomes_;
};

}  // namespace

// The first coefficient that is not zero gives the sign.
Formula comparison(const Polynomial& p, Relation relation) {
  if (!p.contains(infinitesimal)) return Formula::atom(p, relation);
  if (admits(relation, Sign::zero)) return !comparison(p, ~relation);
  const std::vector<Polynomial> coefficients = p.coefficients(infinitesimal);
  Formula result = Formula::constant(false);
  for (auto c = coefficients.rbegin(); c != coefficients.rend(); ++c) {
    result = Formula::atom(*c, relation) || (Formula::atom(*c, Relation::equal) && result);
  }
  return result;
}

Formula condition_on_queries(const Polynomial& p, Variable x, std::span<const WeightedQuery> queries,
                             bool first_counts_roots, const SumVerdict& verdict, const Formula& context) {
  Minors minors;
  for (const WeightedQuery& query : queries) {
    for (const Polynomial& minor : hermite_minors(p, query.q, x)) minors.add(minor, context);
  }
  const auto in_order = [&](bool is_reversed) {
    return Automaton(minors, queries, first_counts_roots, verdict, is_reversed).formula();
  };
  const Work before = effort_spent();
  const Formula first = in_order(true);
  const std::optional<Formula> second = within(4 * (effort_spent() - before), [&] { return in_order(false); });
  return second && second->atom_count() < first.atom_count() ? *second : first;
}

}  // namespace thom
