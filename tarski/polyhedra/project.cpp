#include "tarski/polyhedra/project.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"
#include "runtime/race.hpp"
#include "runtime/tuning.hpp"
#include "tarski/polyhedra/coordinates.hpp"

namespace thom {
namespace polyhedra {
namespace {

bool is_too_wide(const Coordinates& coordinates) {
  return static_cast<long>(coordinates.size()) > tuned_count<"polyhedra.most_columns">();
}

// The atoms of the context that need no other coordinates.
Polyhedron given_by(const Formula& context, const Coordinates& coordinates) {
  std::vector<Formula> atoms = conjuncts_of(context);
  std::erase_if(atoms, [&](const Formula& part) { return !is_convex_atom(part) || !coordinates.covers(part); });
  return coordinates.polyhedron_of(atoms);
}

// Simple constraints come first: they are the likelier to be needed, and the better to read.
Formula irredundant_formula(Polyhedron polyhedron, const Polyhedron& given, const Coordinates& coordinates) {
  std::ranges::stable_sort(polyhedron, std::greater(), [](const Constraint& constraint) {
    return std::ranges::count_if(constraint.form, &Integer::is_zero);
  });
  const std::optional<Polyhedron> needed = irredundant(std::move(polyhedron), given);
  return needed ? coordinates.formula_of(*needed) : Formula::constant(false);
}

}  // namespace
}  // namespace polyhedra

// No method wins everywhere. A cube has too many vertices for the convex hull method, and a polygon may be the shadow
// of a polytope whose other shadows have too many facets for Fourier-Motzkin elimination.
std::optional<Formula> shadow_of_polyhedron(const Formula& conjunction, const std::vector<Variable>& variables,
                                            const Formula& context) {
  using namespace polyhedra;
  const std::vector<Formula> atoms = conjuncts_of(conjunction);
  if (!std::ranges::all_of(atoms, is_convex_atom) || !is_linear(conjunction)) return std::nullopt;
  const Coordinates coordinates(atoms, variables);
  if (is_too_wide(coordinates)) return std::nullopt;
  const std::size_t kept = coordinates.first_of_last();
  Polyhedron polyhedron = coordinates.polyhedron_of(atoms), given = given_by(context, coordinates);
  std::erase_if(given, [&](Constraint& constraint) {
    const bool is_kept = std::ranges::all_of(std::span(constraint.form).subspan(kept), &Integer::is_zero);
    constraint.form.resize(kept);
    return !is_kept;
  });
  solve_equations(polyhedron, kept);
  const auto by_chernikov = [&]() -> std::optional<Formula> {
    std::optional<Polyhedron> shadow = project_by_chernikov(polyhedron, kept);
    return shadow ? std::optional(irredundant_formula(std::move(*shadow), given, coordinates)) : std::nullopt;
  };
  if (const auto quick = within(tuned_work<"polyhedra.quick_try">(), by_chernikov); quick && *quick) return *quick;
  if (is_empty(polyhedron)) return Formula::constant(false);
  const auto by = [&](Polyhedron (*project)(const Polyhedron&, std::size_t)) {
    return [&, project] {
      Polyhedron shadow = project(polyhedron, kept);
      favour_this_attempt(tuned<"polyhedra.favour_last_step">());
      return irredundant_formula(std::move(shadow), given, coordinates);
    };
  };
  const std::vector<Attempt<Formula>> attempts{
      {"convex hull method", by(project_by_convex_hull), tuned_pace<"polyhedra.convex_hull">()},
      {"vertex enumeration", by(project_by_vertices), tuned_pace<"polyhedra.vertices">()},
      {"Chernikov's rules", by_chernikov, tuned_pace<"polyhedra.chernikov">()},
      {"pruned Fourier-Motzkin", by(project_step_by_step), tuned_pace<"polyhedra.step_by_step">()},
  };
  return race(attempts, spare_jobs()).value().value;
}

Formula without_redundant_atoms(const Formula& conjunction, const Formula& context) {
  using namespace polyhedra;
  std::vector<Formula> atoms, others;
  for (const Formula& part : conjuncts_of(conjunction)) (is_convex_atom(part) ? atoms : others).push_back(part);
  std::vector<Formula> known = conjuncts_of(context);
  std::erase_if(known, std::not_fn(is_convex_atom));
  known.insert(known.end(), atoms.begin(), atoms.end());
  const Coordinates coordinates(known);
  if (is_too_wide(coordinates)) return conjunction;
  others.insert(others.begin(),
                irredundant_formula(coordinates.polyhedron_of(atoms), given_by(context, coordinates), coordinates));
  return Formula::all_of(std::move(others));
}

}  // namespace thom
