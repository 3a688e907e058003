// The formula language, QEPCAD, LaTeX, SymPy and Mathematica, which differ in little but their spellings.
#include <algorithm>
#include <stdexcept>
#include <unordered_set>

#include "lang/write/writer.hpp"

namespace thom {
namespace {

// In a pattern, each @ stands for the next argument.
struct Style {
  std::string_view truth, falsity, negation, conjunction, disjunction;
  std::string_view open, close;
  std::string_view relations[7];  // by the bits of the relation
  std::string_view times, power, fraction;
  std::string_view exists, forall;  // before the body; none if the notation has no quantifiers
  std::string_view after_body;
  bool has_chains;
};

// clang-format off
constexpr Style text_style = {
    "true", "false", "not @", " and ", " or ", "(", ")",
    {"", "@ < @", "@ = @", "@ <= @", "@ > @", "@ != @", "@ >= @"},
    "*", "@^@", "@/@", "exists @. ", "forall @. ", "", true};
// QEPCAD writes TRUE and FALSE, but does not read them.
constexpr Style qepcad_style = {
    "0 = 0", "0 /= 0", "~@", " /\\ ", " \\/ ", "[ ", " ]",
    {"", "@ < @", "@ = @", "@ <= @", "@ > @", "@ /= @", "@ >= @"},
    " ", "@^@", "@/@", "", "", "", false};
constexpr Style latex_style = {
    "\\text{true}", "\\text{false}", "\\lnot @", " \\land ", " \\lor ", "\\left(", "\\right)",
    {"", "@ < @", "@ = @", "@ \\leq @", "@ > @", "@ \\neq @", "@ \\geq @"},
    " ", "@^{@}", "\\frac{@}{@}", "\\exists @.\\; ", "\\forall @.\\; ", "", true};
constexpr Style sympy_style = {
    "true", "false", "~@", " & ", " | ", "(", ")",
    {"", "@ < @", "Eq(@, @)", "@ <= @", "@ > @", "Ne(@, @)", "@ >= @"},
    "*", "@**@", "Rational(@, @)", "", "", "", false};
constexpr Style mathematica_style = {
    "True", "False", "!@", " && ", " || ", "(", ")",
    {"", "@ < @", "@ == @", "@ <= @", "@ > @", "@ != @", "@ >= @"},
    "*", "@^@", "@/@", "Exists[{@}, ", "ForAll[{@}, ", "]", true};
// clang-format on

const Style& style_of(Notation notation) {
  switch (notation) {
    case Notation::qepcad: return qepcad_style;
    case Notation::latex: return latex_style;
    case Notation::sympy: return sympy_style;
    case Notation::mathematica: return mathematica_style;
    default: return text_style;
  }
}

std::string filled(std::string_view pattern, std::initializer_list<std::string_view> arguments) {
  std::string text;
  for (const std::string_view argument : arguments) {
    const std::size_t hole = pattern.find('@');
    (text += pattern.substr(0, hole)) += argument;
    pattern.remove_prefix(hole + 1);
  }
  return text += pattern;
}

bool is_lower_bound(Relation relation) { return (relation & Relation::not_equal) == Relation::greater; }
bool is_upper_bound(Relation relation) { return is_lower_bound(mirrored(relation)); }

class InfixWriter : public Writer {
 public:
  InfixWriter(Names& names, Notation notation) : names_(names), notation_(notation), style_(style_of(notation)) {}

  void formula(const Formula& formula) override { part(formula, false); }
  void sum(const std::vector<Term>& terms, const Integer& denominator) override {
    text += sum_text(terms, denominator);
  }

 private:
  struct Sides {
    std::string left;
    Relation relation;
    std::string right;
  };
  // An operand of a junction: a comparison or a chain of two, or else some other formula.
  struct Item {
    Formula formula;
    std::optional<Sides> sides;
    std::optional<Sides> opposite_bound;
  };

  std::string sum_text(const std::vector<Term>& terms, const Integer& denominator = 1) {
    std::string result;
    for (const Term& term : terms) {
      charge(work_per_term);
      const Rational coefficient(term.coefficient, denominator);
      const bool is_negative = coefficient.sign() == Sign::negative;
      result += result.empty() ? (is_negative ? "-" : "") : (is_negative ? " - " : " + ");
      const std::string size = abs(coefficient.numerator()).to_string();
      const bool shows_number = term.powers.empty() || abs(coefficient) != 1;
      if (shows_number) {
        result +=
            coefficient.is_integer() ? size : filled(style_.fraction, {size, coefficient.denominator().to_string()});
      }
      for (const Power& power : term.powers) {
        if (shows_number || &power != term.powers.data()) result += style_.times;
        const std::string& name = names_[power.variable];
        result += power.exponent == 1 ? name : filled(style_.power, {name, std::to_string(power.exponent)});
      }
    }
    return result.empty() ? "0" : result;
  }

  bool is_boolean(const Formula& atom) const {
    const Variable x = atom.polynomial().main_variable();
    return names_.is_boolean(x) && notation_ != Notation::qepcad && !bound_.contains(x);
  }

  Item item_of(const Formula& formula) {
    if (!formula.is_atom() || is_boolean(formula)) return {formula};
    const Comparison comparison = laid_out(formula, names_);
    return {formula, Sides{sum_text(comparison.left), comparison.relation, sum_text(comparison.right)}};
  }

  // In a conjunction, a lower and an upper bound on one term become a chain.
  std::vector<Item> items_of(const Formula& junction) {
    const bool chains = style_.has_chains && junction.kind() == Formula::Kind::conjunction;
    std::vector<Item> items;
    std::unordered_map<std::string, std::size_t> unpaired[2];
    for (const Formula& operand : flat_operands(junction)) {
      Item item = item_of(operand);
      if (chains && item.sides && (is_lower_bound(item.sides->relation) || is_upper_bound(item.sides->relation))) {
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
  std::unordered_set<Variable> bound_;  // these notations quantify only over reals, so a bound Boolean stays b > 0
};

}  // namespace

std::unique_ptr<Writer> infix_writer(Names& names, Notation notation) {
  return std::make_unique<InfixWriter>(names, notation);
}

}  // namespace thom
