#include "tarski/search/boolean/clause_learner.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "runtime/effort.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"

namespace thom::search {
namespace {

constexpr Work step_cost = 16;

// The sequence 1, 1, 2, 1, 1, 2, 4, ..., counted from 1.
long luby(unsigned long index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return static_cast<long>((index + 1) / 2);
}

long forgetting_period(long forgettings) {
  return tuned_count<"cdcl.forgetting_period">() + tuned_count<"cdcl.forgetting_growth">() * forgettings;
}

}  // namespace

Proposition ClauseLearner::add_proposition(Kind kind) {
  const auto p = static_cast<Proposition>(states_.size());
  states_.push_back({kind});
  occurrences_.emplace_back();
  watches_.resize(2 * states_.size());
  true_.resize(2 * states_.size());
  useful_.resize(2 * states_.size());
  queue_.add_proposition();
  if (kind == Kind::decided) queue_.insert(p);
  return p;
}

void ClauseLearner::add(Clause clause, Origin origin) {
  backtrack(0);
  steps_ += 20 * static_cast<long>(clause.size());
  if (origin == Origin::input) {
    for (const Literal literal : clause) useful_[literal.code()] = 1;
  }
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  if (std::ranges::adjacent_find(clause, [](Literal a, Literal b) { return a == !b; }) != clause.end()) return;
  if (std::ranges::any_of(clause, [&](Literal literal) { return is_true(literal); })) return;
  std::erase_if(clause, [&](Literal literal) { return is_true(!literal); });
  if (clause.empty()) {
    refuted_ = true;
  } else if (clause.size() == 1) {
    assign(clause.front(), by_decision, 0);
  } else {
    for (const Literal literal : clause) {
      if (states_[literal.proposition()].kind == Kind::decided) queue_.insert(literal.proposition());
    }
    store({std::move(clause), origin});
  }
}

ClauseLearner::ClauseIndex ClauseLearner::store(Stored clause) {
  const auto index = static_cast<ClauseIndex>(clauses_.size());
  const Clause& literals = clause.literals;
  watches_[literals[0].code()].push_back({index, literals[1]});
  watches_[literals[1].code()].push_back({index, literals[0]});
  for (const Literal literal : literals) {
    const Proposition p = literal.proposition();
    if (clause.origin == Origin::input || states_[p].kind == Kind::evaluated) occurrences_[p].push_back(index);
  }
  clauses_.push_back(std::move(clause));
  return index;
}

bool ClauseLearner::is_needed(Proposition p) {
  return std::ranges::any_of(occurrences_[p], [&](ClauseIndex index) {
    steps_ += 2;
    return std::ranges::none_of(clauses_[index].literals, [&](Literal literal) { return is_true(literal); });
  });
}

void ClauseLearner::assign(Literal literal, ClauseIndex reason, int level) {
  State& state = states_[literal.proposition()];
  state.level = level;
  state.reason = reason;
  state.last_truth = literal.truth();
  true_[literal.code()] = 1;
  trail_.push_back(literal);
}

void ClauseLearner::decide(Literal literal) {
  open_level();
  assign(literal, by_decision, level());
}

bool ClauseLearner::decide_proposition() {
  while (!queue_.empty()) {
    const Proposition p = queue_.pop();
    steps_ += 4;
    if (is_assigned(p)) continue;
    if (!is_needed(p)) {
      set_aside_.push_back(p);
      continue;
    }
    decide({p, theory_.preferred_truth(p).value_or(states_[p].last_truth)});
    return true;
  }
  return false;
}

// Literals that were evaluated late keep their lower levels, so they stay on the trail.
void ClauseLearner::backtrack(int level) {
  if (level >= this->level()) return;
  const Level first_undone = levels_[level];
  std::size_t kept = first_undone.trail_size;
  steps_ += static_cast<long>(trail_.size() - kept);
  for (std::size_t i = kept; i < trail_.size(); ++i) {
    const Literal literal = trail_[i];
    if (level_of(literal) <= level) {
      trail_[kept++] = literal;
      continue;
    }
    true_[literal.code()] = 0;
    if (states_[literal.proposition()].kind == Kind::decided) queue_.insert(literal.proposition());
  }
  trail_.resize(kept);
  for (std::size_t i = first_undone.set_aside_size; i < set_aside_.size(); ++i) queue_.insert(set_aside_[i]);
  set_aside_.resize(first_undone.set_aside_size);
  levels_.resize(level);
  propagated_ = std::min(propagated_, first_undone.trail_size);
  theory_.backtrack(level, first_undone.trail_size);
}

std::optional<Clause> ClauseLearner::propagate() {
  std::optional<Clause> conflict;
  while (!conflict && propagated_ < trail_.size()) {
    const Literal falsified = !trail_[propagated_++];
    std::vector<Watch>& watches = watches_[falsified.code()];
    steps_ += 2 + static_cast<long>(watches.size());
    std::size_t kept = 0;
    for (const Watch watch : watches) {
      if (conflict || is_true(watch.blocker)) {
        watches[kept++] = watch;
        continue;
      }
      Clause& literals = clauses_[watch.clause].literals;
      if (literals[0] == falsified) std::swap(literals[0], literals[1]);
      if (!is_true(literals[0])) {
        const auto other = std::find_if(literals.begin() + 2, literals.end(), [&](Literal l) { return !is_true(!l); });
        steps_ += 1 + (other - literals.begin()) / 8;
        if (other != literals.end()) {
          std::swap(literals[1], *other);
          watches_[literals[1].code()].push_back({watch.clause, literals[0]});
          continue;
        }
        if (is_true(!literals[0])) {
          conflict = literals;
          clauses_[watch.clause].last_used = conflicts_;
        } else {
          assign(literals[0], watch.clause, level());
        }
      }
      watches[kept++] = {watch.clause, literals[0]};
    }
    watches.resize(kept);
  }
  return conflict;
}

// Resolves until the present level has one literal left, or only evaluated ones.
ClauseLearner::Analysis ClauseLearner::analyse(const Clause& conflict) {
  Analysis analysis;
  Clause lower;
  std::size_t open = 0;
  const auto take_in = [&](const Clause& clause) {
    steps_ += 2 * static_cast<long>(clause.size());
    for (const Literal literal : clause) {
      State& state = states_[literal.proposition()];
      if (state.seen || state.level == 0 || is_true(literal)) continue;
      state.seen = true;
      queue_.bump(literal.proposition());
      if (state.level == level()) {
        ++open;
      } else {
        lower.push_back(literal);
      }
    }
  };
  take_in(conflict);
  for (std::size_t i = trail_.size(); open > 0;) {
    const Literal literal = trail_[--i];
    State& state = states_[literal.proposition()];
    if (!state.seen || state.level != level()) continue;
    --open;
    if (state.reason == by_evaluation || (open == 0 && analysis.clause.empty())) {
      analysis.clause.push_back(!literal);
    } else {
      state.seen = false;
      analysis.resolved = true;
      clauses_[state.reason].last_used = conflicts_;
      take_in(clauses_[state.reason].literals);
    }
  }
  analysis.at_top = analysis.clause.size();
  analysis.clause.insert(analysis.clause.end(), lower.begin(), lower.end());
  minimise(analysis);
  return analysis;
}

// Drops each lower literal whose reason lies within the clause, and clears the marks.
void ClauseLearner::minimise(Analysis& analysis) {
  const Clause marked = analysis.clause;
  const auto is_redundant = [&](Literal literal) {
    const ClauseIndex reason = states_[literal.proposition()].reason;
    return reason < by_evaluation && std::ranges::all_of(clauses_[reason].literals, [&](Literal cause) {
             return states_[cause.proposition()].seen || level_of(cause) == 0;
           });
  };
  Clause& clause = analysis.clause;
  clause.erase(std::remove_if(clause.begin() + analysis.at_top, clause.end(), is_redundant), clause.end());
  for (const Literal literal : marked) states_[literal.proposition()].seen = false;
}

void ClauseLearner::learn(const Clause& conflict, bool is_stored) {
  int top = 0;
  for (const Literal literal : conflict) top = std::max(top, level_of(literal));
  if (top == 0) {
    refuted_ = true;
    return;
  }
  backtrack(top);
  ++conflicts_;
  queue_.decay();
  Analysis analysis = analyse(conflict);
  Clause& clause = analysis.clause;
  std::stable_sort(clause.begin(), clause.end(), [&](Literal a, Literal b) { return level_of(a) > level_of(b); });
  if (clause.size() == 1) {
    backtrack(0);
    assign(clause[0], by_decision, 0);
    return;
  }
  long glue = 1;
  for (std::size_t i = 1; i < clause.size(); ++i) glue += level_of(clause[i]) != level_of(clause[i - 1]) ? 1 : 0;
  if (analysis.at_top == 1) {
    backtrack(level_of(clause[1]));
    assign(clause[0], store({clause, Origin::learnt, glue, conflicts_}), level());
    return;
  }
  backtrack(top - 1);
  if (analysis.resolved || !is_stored) store({clause, Origin::learnt, glue, conflicts_});
  decide(theory_.choose(std::span(clause).first(analysis.at_top)));
}

// All decisions on the trail are assumptions.
void ClauseLearner::find_core(Literal failed) {
  core_ = {failed};
  states_[failed.proposition()].seen = true;
  for (std::size_t i = trail_.size(); i-- > 0;) {
    State& state = states_[trail_[i].proposition()];
    if (state.seen && state.level > 0) {
      if (state.reason == by_decision) {
        core_.push_back(trail_[i]);
      } else {
        for (const Literal cause : clauses_[state.reason].literals) states_[cause.proposition()].seen = true;
      }
    }
    state.seen = false;
  }
}

// At level 0, where no reason is looked at again: keeps the learnt clauses of low glue or recent use.
void ClauseLearner::forget_clauses() {
  const long period = forgetting_period(++forgettings_);
  THOM_TRACE(search, "{} conflicts, {} clauses before forgetting", conflicts_, clauses_.size());
  std::vector<Stored> old = std::exchange(clauses_, {});
  for (auto& watches : watches_) watches.clear();
  for (auto& occurrences : occurrences_) occurrences.clear();
  for (Stored& clause : old) {
    steps_ += static_cast<long>(clause.literals.size());
    const long allowed_age = clause.glue <= tuned_count<"cdcl.low_glue">() ? 3 * period : period / 2;
    const bool is_stale = clause.glue > tuned_count<"cdcl.kept_glue">() && conflicts_ - clause.last_used > allowed_age;
    if (clause.origin == Origin::learnt && is_stale) continue;
    if (std::ranges::none_of(clause.literals, [&](Literal literal) { return is_true(literal); })) {
      store(std::move(clause));
    }
  }
  last_forgetting_ = conflicts_;
}

Verdict ClauseLearner::solve(std::span<const Literal> assumptions, long conflict_limit) {
  const long restart_unit = tuned_count<"cdcl.restart_unit">();
  backtrack(0);
  core_.clear();
  for (const Literal literal : assumptions) useful_[literal.code()] = 1;
  theory_.backtrack(0, 0);  // more literals may be useful now
  const long first_conflict = conflicts_;
  long restarts = 1, next_restart = conflicts_ + restart_unit;
  while (!refuted_) {
    charge(step_cost * (std::exchange(steps_, 0) + 4));
    if (const auto conflict = propagate()) {
      learn(*conflict, true);
    } else if (const auto lemma = theory_.check()) {
      learn(*lemma, false);
    } else if (conflicts_ - first_conflict >= conflict_limit) {
      return Verdict::unknown;
    } else if (level() == 0 && conflicts_ >= last_forgetting_ + forgetting_period(forgettings_)) {
      forget_clauses();
    } else if (conflicts_ >= next_restart) {
      next_restart = conflicts_ + restart_unit * luby(++restarts);
      backtrack(0);
    } else if (level() < assumptions.size()) {
      const Literal assumption = assumptions[level()];
      if (is_true(!assumption)) {
        find_core(assumption);
        return Verdict::unsatisfiable;
      }
      open_level();
      if (!is_true(assumption)) assign(assumption, by_decision, level());
    } else if (theory_.wants_to_decide(false) || !decide_proposition()) {
      if (!theory_.wants_to_decide(true)) return Verdict::satisfiable;
      if (const auto explanation = theory_.decide()) learn(*explanation, false);
    }
  }
  return Verdict::unsatisfiable;
}

}  // namespace thom::search
