#include "tarski/covering/covering.hpp"

#include <algorithm>

#include "algebra/text.hpp"
#include "runtime/check.hpp"
#include "runtime/race.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"
#include "tarski/covering/line_cover.hpp"

namespace thom {
namespace {

// An interval of one variable, over which the truth is as the tree says.
struct Piece {
  CellInterval interval;
  TruthTree tree;
  bool is_closed;
};

// Each piece of the chain counts from where the one before it ends. Parts are numbered like slots: with n boundaries so
// far, part 2n - 2 is the sector below the last boundary, part 2n - 1 is that boundary, and part 2n the sector above.
TruthTree tree_of(const std::vector<std::size_t>& chain, const LineCover& line, const std::vector<Piece>& pieces) {
  std::vector<TruthTree::Boundary> boundaries;
  std::vector<TruthTree> parts;
  std::optional<std::size_t> last_mark;
  for (const std::size_t i : chain) {
    const Piece& piece = pieces[i];
    if (!piece.interval.upper) {
      parts.resize(2 * boundaries.size() + 1, piece.tree);
      continue;
    }
    // Slots 2m and 2m + 1 both end at mark m. An open piece and the section after it share that boundary.
    const std::size_t last = line.extent(i).last;
    if (std::exchange(last_mark, last / 2) != last / 2) {
      boundaries.push_back({piece.interval.upper->polynomial, piece.interval.upper->index});
    }
    const bool includes_mark = last % 2 == 1;
    parts.resize(2 * boundaries.size() - (includes_mark ? 0 : 1), piece.tree);
  }
  return {boundaries, parts};
}

// Two sets of polynomials, either of which can serve as the exceptions of a GenericTree.
struct Exceptions {
  // The reasons of the open cells, but for those whose truth is closed. A point on the border of a cell where its
  // reason has no zero lies in the same connected set without zeros as the cell, and the truth holds on all of that
  // set.
  std::set<Polynomial> reasons;
  // The polynomials of the sections that no piece covers.
  std::set<Polynomial> sections;
};

class Covering {
 public:
  using Node = OrderedProblem::Node;

  Covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter, BlockShortcut shortcut = {})
      : problem_(problem),
        projector_(projector),
        counter_(counter),
        shortcut_(std::move(shortcut)),
        evaluator_(problem, [this](const Node& node, bool wants_reason) { return decide(node, wants_reason); }) {}

  // The solution set in the free variables from x on.
  CellTruth describe(Variable x, bool wants_reason) {
    if (auto found = evaluator_.evaluate(problem_.root(), wants_reason)) return std::move(*found);
    return cover(x, nullptr, wants_reason);
  }

  // The same on open cells; this variant is thom's own. Every piece is taken to cover its ends, so no section is asked
  // for. A sample that happens to lie on one covers only itself, and so never enters the chain.
  CellTruth describe_open_cells(Variable x, Exceptions& exceptions) {
    if (auto found = evaluator_.evaluate(problem_.root(), index_of(x) > 0)) {
      for (const auto& entry : found->reason.entries()) {
        if (!found->is_closed) exceptions.reasons.insert(entry.first);
      }
      return std::move(*found);
    }
    Fibre fibre(x, evaluator_.point());
    LineCover line;
    std::vector<Piece> pieces;
    std::vector<Exceptions> above;  // by piece
    while (const std::optional<std::size_t> gap = line.gap()) {
      const Real sample = line.sample(*gap);
      enter(x, sample, nullptr);
      CellTruth found = describe_open_cells(successor(x), above.emplace_back());
      evaluator_.pop();
      if (holds_on_whole_line(found, x)) {
        exceptions = std::move(above.back());
        return found;
      }
      pieces.push_back(piece_around(sample, std::move(found), fibre, nullptr));
      line.add(pieces.back().interval, true);
    }
    const std::vector<std::size_t> chain = line.chain();
    for (std::size_t k = 0; k < chain.size(); ++k) {
      const std::size_t i = chain[k];
      THOM_CHECK(!pieces[i].interval.is_section);
      exceptions.reasons.merge(above[i].reasons);
      exceptions.sections.merge(above[i].sections);
      const bool only_touches = k > 0 && line.extent(chain[k - 1]).last == line.extent(i).first;
      if (only_touches && !pieces[chain[k - 1]].is_closed && !pieces[i].is_closed) {
        exceptions.sections.insert(pieces[i].interval.lower->polynomial);
      }
    }
    return joined(chain, line, pieces, fibre, index_of(x) > 0);
  }

 private:
  CellTruth decide(const Node& quantifier, bool wants_reason) {
    if (shortcut_) {
      const auto truth_by_cells = [&] { return cover(quantifier.variable, &quantifier, false).tree.truth(); };
      if (auto known = shortcut_(quantifier.variable, evaluator_.point(), wants_reason, truth_by_cells)) return *known;
    }
    return cover(quantifier.variable, &quantifier, wants_reason);
  }

  void enter(Variable x, const Real& sample, const IndexedRoot* section) {
    counter_.count("covering");
    THOM_TRACE(covering, "level {}: sample {}", index_of(x) + 1,
               sample.rational() != nullptr ? sample.rational()->to_string() : "near " + sample.lower().to_string());
    evaluator_.push(x, sample, {section, section != nullptr ? 1U : 0U});
  }

  // Once x has a value. The quantifier is that of x, or null if x is free.
  CellTruth examine(Variable x, const Node* quantifier, bool wants_reason) {
    if (quantifier == nullptr) return describe(successor(x), wants_reason);
    return evaluator_.evaluate(quantifier->children.front(), wants_reason).value();
  }

  // A reason that does not mention x is met all along the line. A tree with boundaries is left to the usual way.
  static bool holds_on_whole_line(const CellTruth& found, Variable x) {
    return found.reason.highest_variable() != x && found.tree.is_leaf();
  }

  Piece piece_around(const Real& sample, CellTruth found, Fibre& fibre, const IndexedRoot* section) {
    return {interval_around(sample, std::move(found.reason), fibre, projector_, section), found.tree, found.is_closed};
  }

  // Samples x until the line is covered, or a sample decides the quantifier: the paper's `exists`, `forall` and
  // `parameter` in one. Invariant: each piece has its truth all over the sample below.
  CellTruth cover(Variable x, const Node* quantifier, bool wants_reason) {
    Fibre fibre(x, evaluator_.point());
    LineCover line;
    std::vector<Piece> pieces;
    while (const std::optional<std::size_t> gap = line.gap()) {
      const Real sample = line.sample(*gap);
      const IndexedRoot* section = *gap % 2 == 1 ? &line.mark(*gap / 2) : nullptr;
      if (section != nullptr && quantifier == nullptr && index_of(x) == 0 && !std::exchange(has_open_cells_, true))
        favour_this_attempt(tuned<"covering.favour_sections">());
      // Marks are sampled last. If nobody below wants a reason, a mark need only cover itself, and takes none either.
      const bool widens = wants_reason || section == nullptr;
      enter(x, sample, section);
      CellTruth found = examine(x, quantifier, widens);
      evaluator_.pop();
      const bool is_decisive =
          quantifier != nullptr && found.tree.truth() == (quantifier->kind == Formula::Kind::exists);
      // A witness may run off to infinity at the border of the cell below, so what it decides is never closed.
      if (is_decisive && !wants_reason) return {found.tree, false, {}};
      if (widens && holds_on_whole_line(found, x)) return found;

      Piece piece = widens ? piece_around(sample, std::move(found), fibre, section)
                           : Piece{{*section, *section, true}, found.tree, found.is_closed};
      THOM_AUDIT(has_same_truth_elsewhere(piece, sample, x, quantifier));
      // The witness persists over any cell below over which its interval does not vanish.
      if (is_decisive) return {piece.tree, false, reason_for({&piece, 1}, {0}, fibre, false)};
      line.add(piece.interval, piece.is_closed);
      pieces.push_back(std::move(piece));
    }
    const std::vector<std::size_t> chain = line.chain();
    for (std::size_t k = 1; k < chain.size(); ++k) {
      const TruthTree &left = pieces[chain[k - 1]].tree, &right = pieces[chain[k]].tree;
      const bool overlap = line.extent(chain[k]).first <= line.extent(chain[k - 1]).last;
      THOM_CHECK(!overlap || !left.is_leaf() || !right.is_leaf() || left == right);
    }
    return joined(chain, line, pieces, fibre, wants_reason);
  }

  // The line is closed as a whole if each piece is: the closure of a finite union is the union of the closures.
  CellTruth joined(const std::vector<std::size_t>& chain, const LineCover& line, const std::vector<Piece>& pieces,
                   Fibre& fibre, bool wants_reason) {
    CellTruth result{tree_of(chain, line, pieces), false, {}};
    result.is_closed = result.tree.is_leaf() && std::ranges::all_of(chain, [&](auto i) { return pieces[i].is_closed; });
    if (wants_reason) result.reason = reason_for(pieces, chain, fibre, !result.tree.is_leaf());
    THOM_TRACE(covering, "level {}: covered by {} of {} pieces; the reason has {} polynomials",
               index_of(fibre.variable()) + 1, chain.size(), pieces.size(), result.reason.entries().size());
    return result;
  }

  // What a cell below must meet for the chain to extend over it. Neighbours keep overlapping or touching if their
  // facing ends cannot cross. The upper ends are the boundaries of the tree, so if it has any, they must not either.
  Requirements reason_for(std::span<const Piece> pieces, const std::vector<std::size_t>& chain, Fibre& fibre,
                          bool has_boundaries) {
    enter_stage("projecting");
    Requirements reason;
    const IndexedRoot* previous_end = nullptr;
    const auto keep_order = [&](const std::optional<IndexedRoot>& end) {
      if (previous_end != nullptr && end) reason.add_resultant(previous_end->polynomial, end->polynomial, projector_);
    };
    for (const std::size_t i : chain) {
      const CellInterval& interval = pieces[i].interval;
      reason.merge(project_interval(interval, fibre, projector_));
      keep_order(interval.lower);
      if (has_boundaries) keep_order(interval.upper);
      previous_end = interval.upper ? &*interval.upper : nullptr;
    }
    enter_stage("lifting");
    return reason;
  }

  // Decides the formula afresh on both sides of the sample. A polynomial that the reason lacks shows here.
  bool has_same_truth_elsewhere(const Piece& piece, const Real& sample, Variable x, const Node* quantifier) const {
    const CellInterval& interval = piece.interval;
    if (interval.is_section || !piece.tree.is_leaf()) return true;
    const auto agrees_at = [&](const Rational& value) {
      Projector projector;
      CellCounter counter;
      Covering afresh(problem_, projector, counter);
      for (const auto& [y, below] : evaluator_.point().coordinates()) afresh.evaluator_.push(y, below, {});
      afresh.evaluator_.push(x, value, {});
      const auto found = within(tuned_work<"covering.audit">(), [&] { return afresh.examine(x, quantifier, false); });
      return !found || !found->tree.is_leaf() || found->tree == piece.tree;
    };
    return agrees_at(simple_rational_between(interval.lower ? &interval.lower->value : nullptr, &sample)) &&
           agrees_at(simple_rational_between(&sample, interval.upper ? &interval.upper->value : nullptr));
  }

  const OrderedProblem& problem_;
  Projector& projector_;
  CellCounter& counter_;
  BlockShortcut shortcut_;
  Evaluator evaluator_;
  bool has_open_cells_ = false;  // of the first variable, so that only its sections are left
};

}  // namespace

TruthTree solve_by_covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter,
                            const BlockShortcut& shortcut) {
  projector.report_levels();
  enter_stage("lifting");
  return Covering(problem, projector, counter, shortcut).describe(variable_at(0), false).tree;
}

GenericTree solve_generically_by_covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter,
                                          const BlockShortcut& shortcut) {
  projector.report_levels();
  enter_stage("lifting");
  Exceptions found;
  const TruthTree tree =
      Covering(problem, projector, counter, shortcut).describe_open_cells(variable_at(0), found).tree;
  return {tree, found.sections.size() < found.reasons.size() ? found.sections : found.reasons};
}

}  // namespace thom
