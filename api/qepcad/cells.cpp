#include "api/qepcad/cells.hpp"

#include <algorithm>

#include "api/output/numbers.hpp"
#include "api/settings.hpp"
#include "lang/formula_walk.hpp"
#include "tarski/cad/decomposition.hpp"
#include "tarski/covering/covering.hpp"
#include "tarski/solution/solution_formula.hpp"

namespace thom {
namespace {

using Cells = std::span<const DecompositionCell>;

// In the variables of a decomposition.
std::string qepcad_text(const Polynomial& p, const QepcadSpace& space) {
  Symbols names;
  std::map<Variable, std::string> spellings;
  for (const Variable x : space.order)
    spellings.emplace(names.fresh_variable(space.spellings.at(x)), space.spellings.at(x));
  return write(p, names, Notation::qepcad, spellings);
}

// Sage takes only ends whose denominators are powers of two.
std::string number_as_root(const AlgebraicNumber& number) {
  if (const Rational* value = number.value.rational()) return value->to_string();
  const std::vector<FibreRoot> roots = roots_of_irreducible(number.code.polynomial, SamplePoint()).value();
  Symbols names;
  const Polynomial p = number.code.polynomial.renamed([x = names.free_variable("x")](Variable) { return x; });
  for (long bits = 0;; bits += 4) {
    number.value.refine(bits);
    const Rational low = Rational(number.value.lower().times_power_of_two(bits).floor()).times_power_of_two(-bits);
    const Rational high = Rational(number.value.upper().times_power_of_two(bits).ceil()).times_power_of_two(-bits);
    const auto is_inside = [&](const FibreRoot& root) {
      return compare(root.value, low) > 0 && compare(root.value, high) < 0;
    };
    if (std::ranges::count_if(roots, is_inside) > 1) continue;
    return "the unique root of " + write(p, names, Notation::qepcad) + " between " + low.to_string() + " and " +
           high.to_string();
  }
}

struct CellView {
  CellIndex index;
  std::size_t children = 0;
  std::optional<bool> truth;
  std::vector<std::vector<Sign>> signs;  // by level
  std::vector<AlgebraicNumber> sample;

  std::string text() const {
    constexpr int digits = 10;
    std::vector<std::string> places(index.size());
    std::ranges::transform(index, places.begin(), [](long place) { return std::to_string(place); });
    std::string block = "---------- Information about the cell (" + joined(places, ",") + ") ----------\n\n";
    block += "Level                       : " + std::to_string(index.size()) + "\n";
    block += "Dimension                   : " +
             std::to_string(std::ranges::count_if(index, [](long i) { return i % 2 == 1; })) + "\n";
    block += "Number of children          : " + std::to_string(children) + "\n";
    block += std::string("Truth value                 : ") +
             (!truth   ? "?"
              : *truth ? "T"
                       : "F") +
             "\nSigns of Projection Factors\n";
    for (std::size_t level = 0; level < signs.size() && !signs[level].empty(); ++level) {
      std::string row = signs_text(signs[level]);
      std::ranges::replace(row, ' ', ',');
      block.append("Level ").append(std::to_string(level + 1)).append("  : (").append(row).append(")\n");
    }
    if (!index.empty()) {
      block +=
          "----------   Sample point  ---------- \nThe sample point is in a PRIMITIVE representation.\n\n"
          "alpha = the unique root of x between 0 and 0\n      = 0.0000000000\n\n";
    }
    for (std::size_t i = 0; i < sample.size(); ++i) {
      block.append("Coordinate ").append(std::to_string(i + 1)).append(" = ").append(number_as_root(sample[i]));
      block.append("\n             = ").append(decimal(sample[i].value, digits)).append("\n");
    }
    return block + "\n----------------------------------------------------\n";
  }
};

// On each level, the formula's own polynomials come first and in its order, by which clients address their signs.
Decomposition decomposition_of(const QepcadSpace& space) {
  Decomposition found = decompose(space.formula, space.order);
  const std::vector<Polynomial> own = polynomials_of(renamed(
      space.formula, [&](Variable x) { return variable_at(std::ranges::find(space.order, x) - space.order.begin()); }));
  std::vector<std::pair<std::pair<Variable, long>, std::size_t>> ranks;
  for (const Polynomial& p : found.polynomials) {
    const auto multiple = std::ranges::find_if(own, [&](const Polynomial& q) { return try_divide(q, p).has_value(); });
    ranks.push_back({{p.main_variable(), multiple - own.begin()}, ranks.size()});
  }
  std::ranges::sort(ranks);
  const auto reorder = [&](auto& row) {
    const auto before = row;
    for (std::size_t i = 0; i < ranks.size(); ++i) row[i] = before[ranks[i].second];
  };
  reorder(found.polynomials);
  for (DecompositionCell& cell : found.cells) reorder(cell.signs);
  return found;
}

class Subdivision {
 public:
  explicit Subdivision(const QepcadSpace& space) : whole_(decomposition_of(space)) {
    for (const auto& [index, truth] : space.edits) {
      for (const DecompositionCell& cell : above(index)) whole_.cells[&cell - whole_.cells.data()].truth = truth;
    }
  }

  const Decomposition& whole() const { return whole_; }

  Cells above(const CellIndex& index) const {
    const auto begins_so = [&](const DecompositionCell& cell) {
      return index.size() <= cell.index.size() && std::equal(index.begin(), index.end(), cell.index.begin());
    };
    const auto first = std::ranges::find_if(whole_.cells, begins_so);
    return {first, std::find_if_not(first, whole_.cells.end(), begins_so)};
  }

  CellView view(const CellIndex& index) const {
    const Cells cells = above(index);
    const DecompositionCell& first = cells.front();
    CellView view{index,
                  index.size() < first.index.size() ? static_cast<std::size_t>(cells.back().index[index.size()]) : 0};
    if (std::ranges::all_of(cells, [&](const DecompositionCell& cell) { return cell.truth == first.truth; }))
      view.truth = first.truth;
    view.signs.resize(index.size());
    for (std::size_t i = 0; i < whole_.polynomials.size(); ++i) {
      const std::size_t level = index_of(whole_.polynomials[i].main_variable());
      if (level < index.size()) view.signs[level].push_back(first.signs[i]);
    }
    for (std::size_t i = 0; i < index.size(); ++i)
      view.sample.push_back(algebraic_value(Polynomial(variable_at(i)), 1, first.sample, variable_at(0)));
    return view;
  }

  TruthTree tree(CellIndex index) const {
    const Cells cells = above(index);
    const std::size_t level = index.size();
    if (level == cells.front().index.size()) return TruthTree(cells.front().truth);
    std::vector<TruthTree::Boundary> boundaries;
    std::vector<TruthTree> parts;
    for (index.push_back(1); index.back() <= cells.back().index[level]; ++index.back()) {
      parts.push_back(tree(index));
      const std::optional<IndexedRoot>& root = above(index).front().extents[level].lower;
      if (index.back() % 2 == 0) boundaries.push_back({root->polynomial, root->index});
    }
    return {boundaries, parts};
  }

 private:
  Decomposition whole_;
};

// Every variable of the order occurs in it, as an OrderedProblem needs.
OrderedProblem problem_over(const Formula& formula, const std::vector<Variable>& order, Projector& projector) {
  std::vector<Formula> parts{formula};
  for (const Variable x : order) {
    if (!occurs_free(x, formula)) parts.push_back(Formula::atom(Polynomial(x, 2) + 1, Relation::greater));
  }
  return {Formula::all_of(std::move(parts)), {}, order, projector};
}

class GeometricWriter {
 public:
  explicit GeometricWriter(const QepcadSpace& space) : space_(space) {}

  // Neighbouring parts with the same set above them make one cylinder.
  std::vector<std::string> cylinders(const TruthTree& tree) {
    std::vector<std::string> found;
    const std::vector<TruthTree>& parts = tree.parts();
    for (std::size_t first = 0, last = 0; first < parts.size(); first = ++last) {
      while (last + 1 < parts.size() && parts[last + 1] == parts[first]) ++last;
      if (parts[first] == TruthTree(false)) continue;
      std::vector<std::string> conditions;
      const bool is_section = first == last && first % 2 == 1;
      if (first > 0)
        conditions.push_back(bound(tree.boundaries()[(first - 1) / 2], is_section ? "=" : first % 2 == 1 ? ">=" : ">"));
      if (last + 1 < parts.size() && !is_section)
        conditions.push_back(bound(tree.boundaries()[last / 2], last % 2 == 1 ? "<=" : "<"));
      if (!parts[first].is_leaf()) {
        const std::vector<std::string> inner = cylinders(parts[first]);
        conditions.push_back(inner.size() == 1 ? inner[0] : "[ " + either(inner) + " ]");
      }
      found.push_back(joined(conditions, " /\\ "));
    }
    return found;
  }

  static std::string either(std::vector<std::string> cases) {
    for (std::string& text : cases) {
      if (cases.size() > 1 && text.find("/\\") != std::string::npos) text.insert(0, "[ ").append(" ]");
    }
    return joined(cases, " \\/ ");
  }

  std::size_t comparisons = 0;

 private:
  std::string bound(const TruthTree::Boundary& boundary, const std::string& relation) {
    ++comparisons;
    const Variable x = boundary.polynomial.main_variable();
    const Polynomial slope = boundary.polynomial.leading_coefficient(x);
    if (boundary.polynomial.degree(x) == 1 && slope.is_constant()) {
      return qepcad_text(boundary.polynomial * to_int(slope.constant_term().sign()), space_) + " " + relation + " 0";
    }
    return qepcad_text(Polynomial(x), space_) + " " + relation + " _root_" + std::to_string(boundary.index + 1) + " " +
           qepcad_text(boundary.polynomial, space_);
  }

  const QepcadSpace& space_;
};

}  // namespace

std::string cells_with_truth(const QepcadSpace& space, bool truth) {
  const Subdivision cells(space);
  std::string text;
  for (auto cell = cells.whole().cells.rbegin(); cell != cells.whole().cells.rend(); ++cell) {
    if (cell->truth == truth) text += cells.view(cell->index).text();
  }
  return text;
}

std::string cell_text(const QepcadSpace& space, const CellIndex& index, bool of_children) {
  const Subdivision cells(space);
  if (cells.above(index).empty()) return "";
  const CellView own = cells.view(index);
  if (!of_children) return own.text();
  std::string text = "\n";
  CellIndex child = index;
  for (child.push_back(1); child.back() <= static_cast<long>(own.children); ++child.back())
    text += cells.view(child).text();
  return text;
}

std::string factors_text(const QepcadSpace& space) {
  std::string text;
  std::map<std::size_t, long> counts;
  const Decomposition decomposition = decomposition_of(space);
  for (const Polynomial& p : decomposition.polynomials) {
    const std::size_t level = index_of(p.main_variable()) + 1;
    text.append("P_")
        .append(std::to_string(level))
        .append(",")
        .append(std::to_string(++counts[level]))
        .append("  = ")
        .append(qepcad_text(p, space))
        .append("\n");
  }
  return text;
}

std::string witness_text(const std::vector<AlgebraicNumber>& coordinates, bool truth) {
  CellView view{
      .truth = truth, .signs = std::vector(coordinates.size(), std::vector{Sign::zero}), .sample = coordinates};
  for (const AlgebraicNumber& number : coordinates) view.index.push_back(2 * number.index);
  return view.text();
}

Formula edited_formula(const QepcadSpace& space) {
  Projector projector;
  return solution_formula(problem_over(space.formula, space.order, projector), Subdivision(space).tree({}), projector);
}

std::pair<std::string, std::size_t> geometric_text(const QepcadSpace& space) {
  Projector projector;
  CellCounter counter;
  const TruthTree tree =
      space.formula.is_constant()
          ? TruthTree(space.formula.is_true())
          : solve_by_covering(problem_over(space.formula, space.order, projector), projector, counter);
  if (tree.is_leaf()) return {tree.truth() ? "TRUE" : "FALSE", 0};
  GeometricWriter writer(space);
  std::string text = GeometricWriter::either(writer.cylinders(tree));
  return {std::move(text), writer.comparisons};
}

}  // namespace thom
