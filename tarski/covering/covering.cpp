#include "tarski/covering/covering.hpp"

#include <algorithm>

#include "tarski/covering/line_cover.hpp"
#include "tarski/cylinder/evaluator.hpp"

namespace thom {
namespace {

class Covering {
 public:
  Covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter)
      : problem_(problem),
        projector_(projector),
        counter_(counter),
        evaluator_(problem,
                   [this](const OrderedProblem::Node& node, bool wants_reason) { return decide(node, wants_reason); }) {
  }

  // The solution set in the free variables from x on.
  Verdict describe(Variable x, bool wants_reason) {
    if (auto verdict = evaluator_.verdict(problem_.root(), wants_reason)) return std::move(*verdict);
    return cover(x, std::nullopt, wants_reason, [&](bool wanted) { return describe(successor(x), wanted); });
  }

 private:
  struct Piece {
    CellInterval interval;
    TruthTree tree;
    bool is_closed;
  };

  Verdict decide(const OrderedProblem::Node& quantifier, bool wants_reason) {
    return cover(quantifier.variable, quantifier.kind == Formula::Kind::exists, wants_reason,
                 [&](bool wanted) { return evaluator_.verdict(quantifier.children.front(), wanted).value(); });
  }

  // Samples x until the line is covered, or a sample has the decisive truth.
  template <class Examine>
  Verdict cover(Variable x, std::optional<bool> decisive, bool wants_reason, Examine examine) {
    Fibre fibre(x, evaluator_.point());
    LineCover line;
    std::vector<Piece> pieces;
    while (const std::optional<std::size_t> gap = line.gap()) {
      counter_.count("covering");
      const Real sample = line.sample(*gap);
      const IndexedRoot* section = *gap % 2 == 1 ? &line.mark(*gap / 2) : nullptr;
      // A last point over a point needs no widening, and so no projection above it.
      const bool widens = wants_reason || section == nullptr;
      evaluator_.push(x, sample, {section, section != nullptr ? 1U : 0U});
      Verdict verdict = examine(widens);
      evaluator_.pop();
      const bool is_decisive = decisive == verdict.tree.truth();
      if (is_decisive && !wants_reason) return {verdict.tree, false, {}};
      if (widens && verdict.reason.highest_variable() != x && verdict.tree.is_leaf()) return verdict;

      Piece piece{{section ? std::optional(*section) : std::nullopt, {}, true}, verdict.tree, verdict.is_closed};
      piece.interval.upper = piece.interval.lower;
      if (widens) piece.interval = interval_around(sample, std::move(verdict.reason), fibre, projector_, section);
      if (is_decisive) return {piece.tree, false, project_interval(piece.interval, fibre, projector_)};
      line.add(piece.interval, piece.is_closed);
      pieces.push_back(std::move(piece));
    }

    const std::vector<std::size_t> chain = line.chain();
    Verdict result{tree_of(chain, line, pieces), false, {}};
    result.is_closed = result.tree.is_leaf() && std::ranges::all_of(chain, [&](auto i) { return pieces[i].is_closed; });
    for (std::size_t k = 0; wants_reason && k < chain.size(); ++k) {
      const CellInterval& interval = pieces[chain[k]].interval;
      result.reason.merge(project_interval(interval, fibre, projector_));
      if (k == 0) continue;
      // Neighbours must keep overlapping, and the boundaries of a tree their order.
      const IndexedRoot& previous_end = *pieces[chain[k - 1]].interval.upper;
      keep_order(previous_end, interval.lower, result.reason);
      if (!result.tree.is_leaf()) keep_order(previous_end, interval.upper, result.reason);
    }
    return result;
  }

  void keep_order(const IndexedRoot& a, const std::optional<IndexedRoot>& b, Requirements& reason) {
    if (b) reason.add_resultant(a.polynomial, b->polynomial, projector_);
  }

  // Each piece of the chain counts from where the one before it ends.
  static TruthTree tree_of(const std::vector<std::size_t>& chain, const LineCover& line,
                           const std::vector<Piece>& pieces) {
    std::vector<TruthTree::Boundary> boundaries;
    std::vector<TruthTree> parts;
    std::optional<std::size_t> last_mark;
    for (const std::size_t i : chain) {
      const Piece& piece = pieces[i];
      const std::size_t last = line.extent(i).last;
      if (piece.interval.upper && last_mark != last / 2) {
        boundaries.push_back({piece.interval.upper->polynomial, piece.interval.upper->index});
        last_mark = last / 2;
      }
      const bool ends_before_mark = piece.interval.upper && last % 2 == 0;
      parts.resize(2 * boundaries.size() + (piece.interval.upper ? 0 : 1) - (ends_before_mark ? 1 : 0), piece.tree);
    }
    return {boundaries, parts};
  }

  const OrderedProblem& problem_;
  Projector& projector_;
  CellCounter& counter_;
  Evaluator evaluator_;
};

}  // namespace

TruthTree solve_by_covering(const OrderedProblem& problem, Projector& projector, CellCounter& counter) {
  return Covering(problem, projector, counter).describe(variable_at(0), false).tree;
}

}  // namespace thom
