#include "tarski/search/quantified/game.hpp"

#include <algorithm>
#include <unordered_set>

#include "lang/formula_walk.hpp"
#include "tarski/search/linear/linear_solver.hpp"
#include "tarski/search/linear/model_projection.hpp"
#include "tarski/search/quantified/prenex.hpp"

namespace thom::search {
namespace {

class Game {
 public:
  explicit Game(const Formula& formula) : prenex_(prenex_form(formula)), variables_(free_variables(prenex_.matrix)) {
    players_[0].require(prenex_.matrix);
    players_[1].require(!prenex_.matrix);
    for (const Formula& atom : atoms_of(prenex_.matrix)) track(atom);
  }

  std::optional<Model> play() {
    for (std::size_t turn = 0;;) {
      LinearSolver& player = players_[turn % 2];
      const std::vector<Formula> position = position_before(turn);
      if (player.solve(position) == Verdict::satisfiable) {
        model_ = player.model(variables_);
        ++turn;
        continue;
      }
      if (turn < 2) return turn == 1 ? std::optional(model_) : std::nullopt;
      std::vector<Formula> core;
      for (const std::size_t i : player.core()) core.push_back(position[i]);
      const std::vector<Formula> lost = project_around(model_, std::move(core), variables_of(turn - 1));
      player.require(!Formula::all_of(lost));
      std::size_t block = 0;
      for (const Formula& atom : lost) block = std::max(block, track(atom));
      turn = block + (turn - block) % 2;
    }
  }

 private:
  // Returns the last block that the atom depends on.
  std::size_t track(const Formula& atom) {
    std::size_t block = 0;
    for (const Variable x : atom.polynomial().variables()) block = std::max(block, prenex_.block_of(x));
    if (atoms_.size() <= block) atoms_.resize(block + 1);
    if (!tracked_.contains(!atom) && tracked_.insert(atom).second) atoms_[block].push_back(atom);
    return block;
  }

  std::vector<Variable> variables_of(std::size_t block) const {
    std::vector<Variable> variables = variables_;
    std::erase_if(variables, [&](Variable x) { return prenex_.block_of(x) != block; });
    return variables;
  }

  // The moves so far, as far as the atoms tell them apart.
  std::vector<Formula> position_before(std::size_t turn) const {
    std::vector<Formula> position;
    for (std::size_t block = 0; block < std::min(turn, atoms_.size()); ++block) {
      for (const Formula& atom : atoms_[block]) {
        position.push_back(admits(atom.relation(), model_.sign_of(atom.polynomial())) ? atom : !atom);
      }
    }
    return position;
  }

  Prenex prenex_;
  std::vector<Variable> variables_;
  LinearSolver players_[2];
  std::vector<std::vector<Formula>> atoms_;  // by block
  std::unordered_set<Formula> tracked_;
  Model model_;  // of the last move
};

}  // namespace

std::optional<Model> play_linear_game(const Formula& formula) { return Game(formula).play(); }

}  // namespace thom::search
