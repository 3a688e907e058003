// Formulas in the notations that put an operator between its operands.
#include <algorithm>
#include <stdexcept>
#include <unordered_set>

#include "lang/formula_walk.hpp"
#include "lang/write/terms.hpp"
#include "lang/write/writer.hpp"

namespace thom {
namespace {

bool is_lower_bound(Relation relation) { return (relation & Relation::not_equal) == Relation::greater; }

// The least number that a formula compares a variable with, if it does nothing else.
std::optional<std::pair<Variable, Rational>> place_on_line(const Formula& formula) {
  std::optional<std::pair<Variable, Rational>> least;
  if (formula.atom_count() > 2 || formula.has_quantifier()) return least;
  for (const Polynomial& p : polynomials_of(formula)) {
    if (p.total_degree() > 1 || p.variables().size() > 1 || (least && least->first != p.main_variable())) return {};
    const std::pair own(p.main_variable(), Rational(-p.constant_term(), p.leading_integer()));
    least = std::min(own, least.value_or(own));
  }
  return least;
}

// Intervals of one variable come from left to right.
std::vector<Formula> operands_in_order(const Formula& junction) {
  std::vector<Formula> operands = flat_operands(junction);
  if (junction.kind() == Formula::Kind::conjunction) return operands;
  const auto first = place_on_line(operands.front());
  const auto is_alike = [&](const Formula& operand) {
    const auto place = place_on_line(operand);
    return place && place->first == first->first;
  };
  if (first && std::ranges::all_of(operands, is_alike)) std::ranges::stable_sort(operands, {}, place_on_line);
  return operands;
}

class InfixWriter : public Writer {
 public:
  InfixWriter(Names& names, Notation notation, const StandIns& stand_ins)
      : names_(names),
        notation_(notation),
        style_(style_of(notation)),
        terms_(names, notation),
        stand_ins_(stand_ins) {}

  void formula(const Formula& formula) override { part(formula, false); }
  void sum(const std::vector<Term>& terms, const Integer& denominator) override {
    text += terms_.sum(TermShape::of(terms), denominator);
  }

 private:
  using Sides = TermWriter::Sides;
  // An operand of a junction: a comparison or a chain of two, or else some other formula.
  struct Item {
    Formula formula;
    std::optional<Sides> sides;
    std::optional<Sides> opposite_bound;
  };

  bool is_boolean(const Formula& atom) const {
    const Variable x = atom.polynomial().main_variable();
    return names_.is_boolean(x) && notation_ != Notation::qepcad && !bound_.contains(x);
  }

  Item item_of(const Formula& formula) {
    if (!formula.is_atom()) return {formula};
    if (const auto solved = stand_ins_.find(formula.polynomial().main_variable()); solved != stand_ins_.end()) {
      const SolvedForm& own = *solved->second;
      return {formula, Sides{names_[own.unknown], own.relation, terms_.explicit_term(own.term, own.unknown)}};
    }
    return is_boolean(formula) ? Item{formula} : Item{formula, terms_.comparison(formula)};
  }

  static bool is_bound(const Item& item) {
    return item.sides && item.sides->relation != mirrored(item.sides->relation);
  }

  // A term that stands to the right of a lower and of an upper bound goes to the left of both.
  void turn_for_chains(std::vector<Item>& items) const {
    std::unordered_map<std::string, unsigned> bounded[2];  // on the left and on the right: from below 1, from above 2
    for (const Item& item : items) {
      if (!is_bound(item)) continue;
      bounded[0][item.sides->left] |= is_lower_bound(item.sides->relation) ? 1U : 2U;
      bounded[1][item.sides->right] |= is_lower_bound(item.sides->relation) ? 2U : 1U;
    }
    for (Item& item : items) {
      if (!is_bound(item) || !item.sides->may_turn) continue;
      Sides& sides = *item.sides;
      if (bounded[1][sides.right] == 3 && bounded[0][sides.left] != 3)
        sides = {sides.right, mirrored(sides.relation), sides.left};
    }
  }

  // In a conjunction, a lower and an upper bound on one term become a chain.
  std::vector<Item> items_of(const Formula& junction) {
    std::vector<Item> all;
    for (const Formula& operand : operands_in_order(junction)) all.push_back(item_of(operand));
    if (!style_.has_chains || junction.kind() != Formula::Kind::conjunction) return all;
    turn_for_chains(all);
    std::vector<Item> items;
    std::unordered_map<std::string, std::size_t> unpaired[2];
    for (Item& item : all) {
      if (is_bound(item)) {
        const bool lower = is_lower_bound(item.sides->relation);
        if (const auto other = unpaired[!lower].extract(item.sides->left)) {
          items[other.mapped()].opposite_bound = std::move(item.sides);
          continue;
        }
        unpaired[lower].emplace(item.sides->left, items.size());
      }
      items.push_back(std::move(item));
    }
    return items;
  }

  std::string compared(std::string_view left, Relation relation, std::string_view right) const {
    return filled(style_.relations[bits_of(relation)], {left, right});
  }

  void comparison(const Sides& sides, const std::optional<Sides>& opposite_bound, bool is_operand) {
    if (opposite_bound) {
      const Sides& lower = is_lower_bound(sides.relation) ? sides : *opposite_bound;
      const Sides& upper = is_lower_bound(sides.relation) ? *opposite_bound : sides;
      text += compared(compared(lower.right, mirrored(lower.relation), lower.left), upper.relation, upper.right);
      return;
    }
    // Python's & and | bind more tightly than its comparisons.
    const bool needs_brackets =
        is_operand && notation_ == Notation::sympy && mirrored(sides.relation) != sides.relation;
    const std::string plain = compared(sides.left, sides.relation, sides.right);
    text += needs_brackets ? "(" + plain + ")" : plain;
  }

  void boolean(const Formula& atom) {
    const std::string& name = names_[atom.polynomial().main_variable()];
    text += atom.relation() == Relation::greater ? name : filled(style_.negation, {name});
  }

  void junction(const Formula& formula, bool is_operand) {
    const std::vector<Item> items = items_of(formula);
    const bool needs_brackets = is_operand && items.size() > 1;
    if (needs_brackets) text += style_.open;
    for (const Item& item : items) {
      if (&item != items.data()) {
        text += formula.kind() == Formula::Kind::conjunction ? style_.conjunction : style_.disjunction;
      }
      if (item.sides) {
        comparison(*item.sides, item.opposite_bound, true);
      } else {
        part(item.formula, true);
      }
    }
    if (needs_brackets) text += style_.close;
  }

  void quantifier(const Formula& formula, bool is_operand) {
    if (style_.exists.empty()) throw std::invalid_argument("this notation cannot show a formula with quantifiers");
    std::string list;
    for (const Variable x : formula.bound()) list += (list.empty() ? "" : ", ") + names_[x];
    const bool needs_brackets = is_operand && style_.after_body.empty();
    if (needs_brackets) text += style_.open;
    text += filled(formula.kind() == Formula::Kind::exists ? style_.exists : style_.forall, {list});
    for (const Variable x : formula.bound()) bound_.insert(x);
    part(formula.body(), false);
    text += style_.after_body;
    if (needs_brackets) text += style_.close;
  }

  void part(const Formula& formula, bool is_operand) {
    charge(work_per_term);
    if (formula.is_constant()) {
      text += formula.is_true() ? style_.truth : style_.falsity;
    } else if (formula.is_junction()) {
      junction(formula, is_operand);
    } else if (formula.is_quantifier()) {
      quantifier(formula, is_operand);
    } else if (const Item item = item_of(formula); item.sides) {
      comparison(*item.sides, std::nullopt, is_operand);
    } else {
      boolean(formula);
    }
  }

  Names& names_;
  Notation notation_;
  const Style& style_;
  TermWriter terms_;
  StandIns stand_ins_;
  std::unordered_set<Variable> bound_;  // these notations quantify only over reals, so a bound Boolean stays b > 0
};

}  // namespace

std::unique_ptr<Writer> infix_writer(Names& names, Notation notation, const StandIns& stand_ins) {
  return std::make_unique<InfixWriter>(names, notation, stand_ins);
}

}  // namespace thom
