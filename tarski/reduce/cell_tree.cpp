#include "tarski/reduce/cell_tree.hpp"

#include "lang/formula_walk.hpp"
#include "runtime/effort.hpp"
#include "runtime/journal.hpp"

namespace thom {

CellTree::CellTree(const Formula& formula, const Formula& assumption, std::size_t dimension, std::set<Polynomial> extra,
                   ProjectionOperator kind, Projector& projector)
    : projector_(projector), root_{.formula = formula, .assumption = assumption} {
  for (const Polynomial& p : polynomials_of(formula)) extra.insert(p);
  for (const Polynomial& p : polynomials_of(assumption)) extra.insert(p);
  enter_stage("projecting");
  projection_ = project(std::vector(extra.begin(), extra.end()), dimension, kind, projector);
  enter_stage("lifting");
  for (const ProjectionLevel& level : projection_.levels) {
    for (std::size_t i = 0; i < level.factors.size(); ++i) columns_[level.factors[i].polynomial] = i;
  }
}

std::vector<CellTree::Cell>& CellTree::children(Cell& cell) {
  if (!cell.children.empty()) return cell.children;
  const Variable x = variable_at(cell.depth());
  Fibre fibre(x, cell.sample);
  cell.stack = build_stack(projection_, fibre, Base::larger, projector_);
  std::vector<Cell> above(cell.stack.size());
  for (const ProjectionFactor& factor : projection_.levels[cell.depth()].factors) {
    const std::vector<Sign> signs = cell.stack.signs(factor.polynomial, fibre);
    for (std::size_t i = 0; i < above.size(); ++i) above[i].signs.push_back(signs[i]);
  }
  for (std::size_t i = 0; i < above.size(); ++i) {
    charge(1500);
    Cell& child = above[i];
    child.parent = &cell;
    child.sample = cell.sample;
    child.sample.push(x, cell.stack.sample(i));
    child.is_point = cell.is_point && i % 2 == 1;
    child.formula = decided(cell.formula, child);
    child.assumption = decided(cell.assumption, child);
  }
  tally("cells", std::ssize(above));
  return cell.children = std::move(above);
}

Sign CellTree::sign(const Polynomial& p, const Cell& cell) {
  return projector_.factorisation(p).sign([&](const Polynomial& base) {
    const auto column = columns_.find(base);
    if (column == columns_.end()) return sign_at(base, cell.sample);
    const Cell* owner = &cell;
    while (owner->depth() > index_of(base.main_variable()) + 1) owner = owner->parent;
    return owner->signs[column->second];
  });
}

Formula CellTree::decided(const Formula& formula, const Cell& cell) {
  if (formula.is_constant()) return formula;
  return map_atoms(formula, [&](const Formula& atom) {
    if (index_of(atom.polynomial().main_variable()) >= cell.depth()) return atom;
    return Formula::constant(admits(atom.relation(), sign(atom.polynomial(), cell)));
  });
}

}  // namespace thom
