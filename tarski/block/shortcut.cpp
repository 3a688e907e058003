#include "tarski/block/shortcut.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "algebra/text.hpp"
#include "lang/formula_walk.hpp"
#include "projection/block/discriminant_variety.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"
#include "tarski/block/fibre_count.hpp"
#include "tarski/search/satisfy.hpp"
#include "tarski/simplify/simplifier.hpp"

namespace thom {
namespace {

using PolynomialSet = std::set<Polynomial>;

// Decides `exists` over one system.
class BlockDecider {
 public:
  BlockDecider(BlockSystem system, std::size_t free_count, Projector& projector, PolynomialSet* skipped)
      : system_(std::move(system)), free_count_(free_count), projector_(projector), skipped_(skipped) {}

  std::optional<CellTruth> decide(const SamplePoint& point, bool wants_reason, const std::function<bool()>& by_cells) {
    if (!std::exchange(is_prepared_, true)) prepare();
    if (!variety_) return std::nullopt;
    if (const Polynomial* zero = first_zero(escape_, point)) return declined_on(*zero);
    CellTruth found;
    for (const Polynomial& p : escape_) found.reason.add_irreducible(p, Invariance::sign);
    // A further equation has no solution in common with the others off the zeros of its norm.
    for (const PolynomialSet& norm : equation_norms_) {
      if (first_zero(norm, point) != nullptr) continue;
      for (const Polynomial& p : norm) found.reason.add_irreducible(p, Invariance::sign);
      return found;
    }
    const bool is_rational = std::ranges::all_of(point.coordinates(), [](auto& c) { return c.value.rational(); });
    if (wants_reason) {
      const Polynomial* zero = first_zero(components(), point);
      if (zero != nullptr && (is_skipped(*zero) || (!border().is_transversal && !counter_))) return declined_on(*zero);
      add_reason(zero != nullptr, found.reason);
    }
    tally("blocks decided at once");
    std::optional<bool> known = is_rational ? std::nullopt : truth_nearby(point);
    if (!known) known = counter_ ? counter_->has_enough(point) : by_cells();
    const bool truth = *known;
    found.tree = TruthTree(truth);
    found.is_closed = truth ? is_closed_ : is_open_;
    return found;
  }

 private:
  static const Polynomial* first_zero(const PolynomialSet& polynomials, const SamplePoint& point) {
    const auto zero =
        std::ranges::find_if(polynomials, [&](const Polynomial& p) { return sign_at(p, point) == Sign::zero; });
    return zero == polynomials.end() ? nullptr : &*zero;
  }

  // Arithmetic with irrational parameters is dear. The truth stays the same off the variety, and along its smooth
  // parts, so a simpler point nearby tells it. Elsewhere a solution for such a point may still be one.
  std::optional<bool> truth_nearby(const SamplePoint& point) {
    std::vector<Polynomial> avoided, zeros;
    for (const PolynomialSet* polynomials : {&std::as_const(escape_), &components(), &std::as_const(plain_factors_)}) {
      for (const Polynomial& p : *polynomials) (sign_at(p, point) == Sign::zero ? zeros : avoided).push_back(p);
    }
    if (zeros.empty()) return truth_at(rational_neighbour(point, avoided));
    if (!counter_)
      return has_rational_solution(point, rational_neighbour(point, avoided)) ? std::optional(true) : std::nullopt;
    const auto is_irrational = [](const Coordinate& own) { return own.value.rational() == nullptr; };
    if (zeros.size() > 1 || !border().is_transversal || std::ranges::count_if(point.coordinates(), is_irrational) < 2 ||
        sign_at(zeros[0].derivative(zeros[0].main_variable()), point) == Sign::zero) {
      return std::nullopt;
    }
    const std::optional<SamplePoint> neighbour = neighbour_on(zeros[0], point, avoided);
    return neighbour ? std::optional(counter_->has_enough(*neighbour)) : std::nullopt;
  }

  Formula fibre_over(const SamplePoint& rational) const {
    Formula fibre = system_.body;
    for (const auto& [u, value] : rational.coordinates()) fibre = substituted(fibre, u, *value.rational());
    return fibre;
  }

  bool truth_at(const SamplePoint& rational) {
    return counter_ ? counter_->has_enough(rational) : is_satisfiable(fibre_over(rational));
  }

  bool has_rational_solution(const SamplePoint& point, const SamplePoint& neighbour) const {
    if (!family_.equations.empty()) return false;
    const std::optional<Model> model = satisfy(with_strict_atoms(fibre_over(neighbour))).model;
    if (!model) return false;
    Formula left = system_.body;
    for (const Variable x : system_.unknowns) {
      const Real value = model->value_of(x).value;
      if (value.rational() == nullptr) return false;
      left = substituted(left, x, *value.rational());
    }
    return holds(left, [&](const Polynomial& p) { return sign_at(p, point); });
  }

  const Border& border() const { return square_ ? *square_ : plane_; }

  bool is_skipped(const Polynomial& p) const {
    return skipped_ != nullptr && index_of(p.main_variable()) < free_count_;
  }

  std::optional<CellTruth> declined_on(const Polynomial& zero) {
    THOM_TRACE(block, "no shortcut where {} = 0", zero);
    if (!is_skipped(zero)) return tally("blocks left to cells"), std::nullopt;
    skipped_->insert(zero);
    CellTruth unwanted;
    unwanted.reason.add_irreducible(zero, Invariance::sign);
    return unwanted;
  }

  void add_reason(bool is_on_section, Requirements& reason) {
    const Invariance invariance = is_on_section ? Invariance::order : Invariance::sign;
    for (const Polynomial& p : components()) reason.add_irreducible(p, invariance);
    for (const Polynomial& p : plain_factors_) reason.add_irreducible(p, Invariance::sign);
    // Multiple solutions have no discriminant. But each coordinate stays on a delineable root of its eliminant, and an
    // isolated solution of a square system cannot vanish, so again they stay apart and real.
    if (is_on_section && !border().is_transversal) {
      for (const Polynomial& event : border().events) reason.add(event, Invariance::order, projector_);
    }
  }

  void prepare() {
    enter_stage("border of a block");
    const std::vector<Polynomial> equations = system_.equations();
    if (equations.size() >= system_.unknowns.size()) {
      prepare_square(equations);
    } else {
      family_ = system_.family(equations);
      plane_ = plane_border(family_);
      variety_.emplace(family_, plane_);
    }
    if (variety_) {
      for (const Polynomial& p : border().escape) add_factors(p, escape_);
      for (const Polynomial& p : polynomials_of(system_.body)) {
        std::ranges::copy_if(projector_.factors(p), std::inserter(plain_factors_, plain_factors_.end()),
                             [&](const Polynomial& part) { return !system_.has_unknown(part); });
      }
      find_topology();
      THOM_TRACE(block, "escape: {}; transversal: {}", escape_, border().is_transversal);
    }
    enter_stage("lifting");
  }

  // Takes the simplest equations that have finitely many solutions, in a few tries. The others are conditions.
  void prepare_square(std::vector<Polynomial> equations) {
    const std::size_t n = system_.unknowns.size();
    const Formula closure = weakened(system_.body);
    Simplifier simplifier;
    const auto is_irrelevant = [&](const Polynomial& p) {
      return !admits(simplifier.signs_of(p, closure), Sign::zero);
    };
    for (std::size_t tries = equations.size() > n ? n + 1 : 1; !square_ && tries-- > 0;) {
      family_ = system_.family({equations.begin(), equations.begin() + static_cast<long>(n)});
      square_ = square_border(family_, is_irrelevant);
      if (!square_ && tries > 0) std::swap(equations[tries - 1], equations[n]);
    }
    if (!square_) return;
    variety_.emplace(family_, *square_);
    counter_.emplace(system_, family_, *square_);
    for (std::size_t i = 0; i < family_.conditions.size(); ++i) {
      const bool is_equation = std::ranges::count(equations, family_.conditions[i]) > 0;
      if (is_equation && square_->norms[i]) equation_norms_.push_back(variety_->components(*square_->norms[i]));
    }
  }

  // A projection of open sets is open, where atoms without parameters count as open. One of closed sets is closed
  // if nothing can come from infinity.
  void find_topology() {
    if (system_.least > 1) return;
    const std::vector<Formula> atoms = atoms_of(system_.body);
    const auto is_weak = [](const Formula& atom) { return admits(atom.relation(), Sign::zero); };
    is_open_ = std::ranges::none_of(atoms, [&](const Formula& atom) {
      return is_weak(atom) && !std::ranges::includes(system_.unknowns, atom.polynomial().variables());
    });
    is_closed_ = std::ranges::all_of(atoms, is_weak) && (escape_.empty() || is_bounded(system_));
  }

  const PolynomialSet& components() {
    if (components_) return *components_;
    enter_stage("border of a block");
    PolynomialSet found;
    for (const Polynomial& event : border().events) found.merge(variety_->components(event));
    // Two solutions count as one where they agree in the keys, though they do not meet.
    for (std::size_t i = 0; system_.keys != system_.unknowns && i < system_.keys.size(); ++i) {
      for (const Polynomial& event : collisions(*square_, i, system_.keys[i])) add_factors(event, found);
    }
    THOM_TRACE(block, "discriminant variety: {}", found);
    tally("components of the discriminant variety", std::ssize(found));
    enter_stage("lifting");
    return components_.emplace(std::move(found));
  }

  void add_factors(const Polynomial& p, PolynomialSet& into) {
    for (const Polynomial& part : projector_.factors(p)) into.insert(part);
  }

  const BlockSystem system_;
  const std::size_t free_count_;
  Projector& projector_;
  PolynomialSet* const skipped_;

  bool is_prepared_ = false;
  Family family_;
  std::optional<SquareBorder> square_;
  Border plane_;
  std::optional<DiscriminantVariety> variety_;  // none if there is no border
  std::optional<FibreCounter> counter_;
  PolynomialSet escape_;
  PolynomialSet plain_factors_;  // of the body's polynomials: those without unknowns
  std::vector<PolynomialSet> equation_norms_;
  std::optional<PolynomialSet> components_;
  bool is_open_ = false, is_closed_ = false;  // the set of parameters with a solution
};

// In the variables of the ordered problem, but with the keys as the first unknowns.
BlockSystem in_order(const BlockSystem& system, const std::map<Variable, Variable>& place) {
  std::vector<Variable> unknowns = system.unknowns;
  std::ranges::sort(unknowns, {},
                    [&](Variable x) { return std::pair(!std::ranges::binary_search(system.keys, x), place.at(x)); });
  BlockSystem ordered{{}, {}, system.least, {}};
  for (const Variable x : unknowns) ordered.unknowns.push_back(place.at(x));
  std::ranges::sort(ordered.unknowns);
  ordered.keys.assign(ordered.unknowns.begin(), ordered.unknowns.begin() + std::ssize(system.keys));
  ordered.body = renamed(system.body, [&](Variable x) {
    return system.is_unknown(x) ? ordered.unknowns[std::ranges::find(unknowns, x) - unknowns.begin()] : place.at(x);
  });
  return ordered;
}

}  // namespace

bool has_shortcut(const BlockSystem& system) {
  const std::size_t n = system.unknowns.size();
  if (system.equations().size() >= n) return n > 1 || system.least > 1;
  return n == 2 && system.least == 1;
}

BlockShortcut block_shortcut(const Formula& formula, const std::vector<Variable>& order, std::size_t free_count,
                             Projector& projector, std::set<Polynomial>* skipped) {
  struct Entry {
    std::shared_ptr<BlockDecider> decider;
    bool is_universal;
  };
  std::map<Variable, Variable> place;
  for (std::size_t i = 0; i < order.size(); ++i) place[order[i]] = variable_at(i);
  std::map<Variable, Entry> entries;  // by the outermost variable of the block
  visit_parts(formula, [&](const Formula& part) {
    if (!part.is_quantifier() || part.body().has_quantifier()) return part.has_quantifier();
    const bool is_universal = part.kind() == Formula::Kind::forall;
    const BlockSystem system = system_of(is_universal ? !part : part);
    if (!has_shortcut(system)) return false;
    const Variable first = place.at(std::ranges::min(part.bound(), {}, [&](Variable x) { return place.at(x); }));
    entries[first] = {std::make_shared<BlockDecider>(in_order(system, place), free_count, projector, skipped),
                      is_universal};
    return false;
  });
  return [entries](Variable x, const SamplePoint& point, bool wants_reason,
                   const std::function<bool()>& by_cells) -> std::optional<CellTruth> {
    const auto entry = entries.find(x);
    if (entry == entries.end()) return std::nullopt;
    const bool is_universal = entry->second.is_universal;
    std::optional<CellTruth> found =
        entry->second.decider->decide(point, wants_reason, [&] { return by_cells() != is_universal; });
    if (found && is_universal) found->tree = TruthTree(!found->tree.truth());
    return found;
  };
}

}  // namespace thom
