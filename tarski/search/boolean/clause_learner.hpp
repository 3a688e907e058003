// Conflict-driven clause learning (CDCL) under a theory. If the theory only checks the trail, as simplex does, this is
// CDCL(T). If it also opens levels of its own, in which it assigns atoms by evaluation, it is MCSAT (de Moura and
// Jovanović, "A model-constructing satisfiability calculus", 2013).
#pragma once

#include <limits>
#include <optional>
#include <span>

#include "tarski/search/boolean/activity.hpp"

namespace thom::search {

class Theory {
 public:
  virtual ~Theory() = default;

  // Called once propagation is complete. May return a valid clause whose literals are all false.
  virtual std::optional<Clause> check() { return std::nullopt; }
  // Whether the theory has a decision to make before the next proposition is decided, or else after the last.
  virtual bool wants_to_decide(bool /*propositions_done*/) const { return false; }
  // Opens a level and assigns atoms by evaluation, or returns a clause as check() does.
  virtual std::optional<Clause> decide() { return std::nullopt; }
  // Which to make true of several literals that the theory's last decision, now undone, made false.
  virtual Literal choose(std::span<const Literal> candidates) { return candidates.front(); }
  virtual std::optional<bool> preferred_truth(Proposition /*p*/) { return std::nullopt; }
  // The levels above this one are gone, and the trail has not changed before `trail_size`.
  virtual void backtrack(int level, std::size_t trail_size) = 0;
};

enum class Verdict { satisfiable, unsatisfiable, unknown };

class ClauseLearner {
 public:
  enum class Kind { decided, evaluated };  // by whom a proposition is given a value where no clause forces one

  explicit ClauseLearner(Theory& theory) : theory_(theory) {}

  Proposition add_proposition(Kind kind = Kind::decided);
  // Both return to level 0. A tautology is valid in the theory, so it propagates but asks for no decision.
  void add_clause(Clause clause) { add(std::move(clause), Origin::input); }
  void add_tautology(Clause clause) { add(std::move(clause), Origin::tautology); }

  // If satisfiable, each clause has a true literal; propositions that were not needed for that stay unassigned.
  Verdict solve(std::span<const Literal> assumptions = {}, long conflict_limit = std::numeric_limits<long>::max());
  // Assumptions that are unsatisfiable together, after that verdict.
  const std::vector<Literal>& core() const { return core_; }

  const std::vector<Literal>& trail() const { return trail_; }
  int level() const { return static_cast<int>(levels_.size()); }
  bool is_true(Literal literal) const { return true_[literal.code()] != 0; }
  bool is_assigned(Proposition p) const { return is_true({p, true}) || is_true({p, false}); }
  // Whether it occurs in a clause that has no true literal yet.
  bool is_needed(Proposition p);
  // Whether it occurs in an input clause or has been assumed. If not, its truth satisfies nothing.
  bool is_useful(Literal literal) const { return useful_[literal.code()] != 0; }

  void open_level() { levels_.push_back({trail_.size(), set_aside_.size()}); }
  // The level is that of the theory's decision which made the atom true or false, and may be below the present one.
  void assign_by_evaluation(Literal literal, int level) { assign(literal, by_evaluation, level); }

 private:
  using ClauseIndex = std::uint32_t;
  static constexpr ClauseIndex by_decision = ~ClauseIndex{0}, by_evaluation = by_decision - 1;

  enum class Origin { input, tautology, learnt };
  struct Stored {
    Clause literals;  // the first two are watched
    Origin origin;
    long glue = 0;  // the number of levels among its literals when it was learnt
    long last_used = 0;
  };
  struct Watch {
    ClauseIndex clause;
    Literal blocker;  // if it is true, the clause need not be looked at
  };
  struct State {
    Kind kind;
    int level = 0;
    ClauseIndex reason = by_decision;
    bool last_truth = false;
    bool seen = false;
  };
  struct Level {
    std::size_t trail_size, set_aside_size;
  };
  struct Analysis {
    Clause clause;
    std::size_t at_top = 0;  // so many literals, at the front, are of the conflict's level
    bool resolved = false;
  };

  int level_of(Literal literal) const { return states_[literal.proposition()].level; }
  void add(Clause clause, Origin origin);
  ClauseIndex store(Stored clause);
  void assign(Literal literal, ClauseIndex reason, int level);
  void decide(Literal literal);
  bool decide_proposition();
  void backtrack(int level);
  std::optional<Clause> propagate();
  Analysis analyse(const Clause& conflict);
  void minimise(Analysis& analysis);
  void learn(const Clause& conflict, bool is_stored);
  void find_core(Literal failed);
  void forget_clauses();

  Theory& theory_;
  std::vector<Stored> clauses_;
  std::vector<std::vector<Watch>> watches_;            // by literal
  std::vector<std::vector<ClauseIndex>> occurrences_;  // by proposition: the clauses that can make it needed
  std::vector<char> true_, useful_;                    // by literal
  std::vector<State> states_;
  std::vector<Literal> trail_, core_;
  std::vector<Level> levels_;
  std::vector<Proposition> set_aside_;  // taken from the queue while not needed
  ActivityQueue queue_;
  std::size_t propagated_ = 0;
  long conflicts_ = 0, last_forgetting_ = 0, forgettings_ = 0;
  long steps_ = 0;  // not yet charged
  bool refuted_ = false;
};

}  // namespace thom::search
