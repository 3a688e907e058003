#pragma once

#include <unordered_map>

#include "lang/formula.hpp"

namespace thom::search {

// The quantifiers in front of a matrix, in alternating blocks. Even blocks are existential.
struct Prenex {
  Formula matrix;
  std::unordered_map<Variable, std::size_t> blocks;

  // Free variables count as block 0.
  std::size_t block_of(Variable x) const { return blocks.contains(x) ? blocks.at(x) : 0; }
};

Prenex prenex_form(const Formula& formula);

// Frees the existential variables that lie under no universal quantifier, under new names from `least_name` up.
Formula skolemised(const Formula& formula, Variable least_name = {});

}  // namespace thom::search
