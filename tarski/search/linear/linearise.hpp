// Ways to put a nonlinear formula without quantifiers to the linear solver. None is complete, and the first two may
// run for ever. Each returns a model, or none for an unsatisfiable formula, unless it says otherwise.
#pragma once

#include <optional>

#include "tarski/search/model.hpp"

namespace thom::search {

// Treats products as unknowns, and answers each spurious model with linear facts about multiplication (Cimatti et al.,
// "Incremental linearization for satisfiability and verification modulo nonlinear arithmetic and transcendental
// functions", 2018). Good at refuting.
std::optional<Model> refine_products(const Formula& formula);

enum class Splitting { fewest_variables, signed_variables };

// Confines a factor of each product to a few small values, and gives more values to those that an unsatisfiable core
// blames (Borralleras et al., "SAT modulo linear arithmetic for solving polynomial constraints", 2012). Good at finding
// models.
std::optional<Model> split_products(const Formula& formula, Splitting splitting);

// Looks for a curve (±t^a, ±t^b, ...) on which terms of the right signs dominate (Fontaine et al., "Subtropical
// satisfiability", 2017). A single equation is solved between points on either side of it. None means no verdict.
std::optional<Model> find_subtropical_model(const Formula& formula);

}  // namespace thom::search
