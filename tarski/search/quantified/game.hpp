#pragma once

#include <optional>

#include "tarski/search/model.hpp"

namespace thom::search {

// Decides a linear formula with quantifiers as a game of two linear solvers, one for its matrix and one for the
// negation (Bjørner and Janota, "Playing with quantified satisfaction", 2015). They choose the blocks of variables in
// turn. A player who has no move learns to avoid the region in which the opponent has such a reply.
std::optional<Model> play_linear_game(const Formula& formula);

}  // namespace thom::search
