#pragma once

#include <vector>

#include "tarski/search/model.hpp"

namespace thom::search {

// Model-based projection: from linear atoms that hold in a rational model, atoms without the variables that hold there
// too, and imply that some values of the variables satisfy the given ones. There are only finitely many outcomes.
std::vector<Formula> project_around(const Model& model, std::vector<Formula> atoms, std::vector<Variable> variables);

}  // namespace thom::search
