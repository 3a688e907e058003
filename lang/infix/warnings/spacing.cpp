#include "lang/infix/warnings/spacing.hpp"

#include <algorithm>
#include <span>

#include "lang/infix/warnings/names.hpp"

namespace thom {
namespace {

using Gap = Expression::Gap;
using TermShape = Expression::Kind;

std::string_view first_token(const Expression& e) {
  const bool is_infix = e.kind == TermShape::sum || e.kind == TermShape::product || e.kind == TermShape::power;
  return is_infix ? first_token(e.operands[0]) : e.text;
}

bool has_names(const Expression& e) { return e.kind == TermShape::name || std::ranges::any_of(e.operands, has_names); }

bool is_numeral_of(const Expression& e, std::string_view digits) {
  return e.is_signed_number() && !e.is_bracketed && (e.kind == TermShape::number ? e : e.operands[0]).text == digits;
}

// The operands of a sum or a product that has no brackets around it, or else the expression itself.
std::span<const Expression> open_operands(const Expression& e, TermShape kind) {
  return e.kind == kind && !e.is_bracketed ? std::span(e.operands) : std::span(&e, 1);
}

std::span<const Expression> factors_of(const Expression& summand) {
  const bool is_subtracted = summand.kind == TermShape::opposite && !summand.is_bracketed;
  return open_operands(is_subtracted ? summand.operands[0] : summand, TermShape::product);
}

bool is_spaced(const Expression& factor) { return factor.gap == Gap::space || factor.gap == Gap::wide; }

bool has_spaced_product(const Expression& term) {
  return std::ranges::any_of(open_operands(term, TermShape::sum), [](const Expression& summand) {
    return std::ranges::any_of(factors_of(summand).subspan(1), is_spaced);
  });
}

bool is_upward(Relation link) { return link == Relation::less || link == Relation::less_equal; }
bool is_downward(Relation link) { return is_upward(mirrored(link)); }

Warning missing_semicolon(const Expression& summand) {
  return {first_token(summand), "this line continues the one above; if it is a statement of its own, a `;` is missing"};
}

class SpacingCheck {
 public:
  explicit SpacingCheck(std::vector<Warning>& warnings) : warnings_(warnings) {}

  void visit(const Expression& e, bool in_brackets) {
    in_brackets = in_brackets || e.is_bracketed || e.kind == TermShape::call || e.kind == TermShape::list;
    if (e.kind == TermShape::call) check_commas(e);
    if (e.kind == TermShape::product) check_factors(e.operands);
    for (std::size_t i = 1; e.kind == TermShape::chain && i + 1 < e.operands.size(); ++i) {
      check_link(e.operands[i - 1], e.operands[i], e.operands[i + 1], in_brackets);
    }
    for (const Expression& operand : e.operands) visit(operand, in_brackets);
  }

 private:
  // The middle of `before < middle < after` may be the end of one comparison and the start of another.
  void check_link(const Expression& before, const Expression& middle, const Expression& after, bool in_brackets) {
    if (middle.link == Relation::not_equal && after.link == Relation::not_equal) {
      warnings_.push_back({first_token(after), "a chain of `!=` compares each term with its neighbours only"});
    }
    const bool turns = (is_upward(middle.link) && is_downward(after.link)) ||
                       (is_downward(middle.link) && is_upward(after.link)) || middle.link == Relation::not_equal ||
                       after.link == Relation::not_equal;
    // `0 < a b < 1` and `a < x y < b` are how people bound a product.
    const bool may_be_two = has_names(before) && !(has_spaced_product(before) && has_spaced_product(after));
    const bool rises = is_upward(middle.link) && is_upward(after.link);
    const std::span<const Expression> summands = open_operands(middle, TermShape::sum);
    for (const Expression& summand : summands) {
      if (summand.begins_line() && !in_brackets) warnings_.push_back(missing_semicolon(summand));
      const std::span<const Expression> factors = factors_of(summand);
      for (std::size_t i = 1; i < factors.size(); ++i) {
        if (!is_spaced(factors[i])) continue;
        const std::string_view token = first_token(factors[i]);
        const bool follows_zero = &summand == summands.data() && i == 1 && is_numeral_of(factors[0], "0");
        if (follows_zero && has_names(before) && (summands.size() == 1 || !has_names(after))) {
          throw Fault(token, "expected `and` or another connective, not " + quoted(token));
        }
        const bool is_word = i + 1 < factors.size() && is_spaced(factors[i + 1]) && looks_like_word(token);
        const bool follows_number = factors[i - 1].is_signed_number() && !(rises && has_names(after) && !is_word);
        if (turns || factors[i].gap == Gap::wide || (may_be_two && (!rises || is_word || follows_number))) {
          warnings_.push_back({token, quoted(token) + " is read as a factor within one chain of comparisons; " +
                                          "write `and` between two comparisons, or `*` for a product"});
          break;
        }
      }
    }
  }

  void check_factors(std::span<const Expression> factors) {
    for (std::size_t i = 1; i < factors.size(); ++i) {
      const Expression& left = factors[i - 1];
      const std::string_view token = first_token(factors[i]);
      if (factors[i].kind == TermShape::reciprocal && left.kind == TermShape::power && !left.is_bracketed &&
          is_numeral_of(left.operands[1], "1") && factors[i].operands[0].kind == TermShape::number) {
        warnings_.push_back({token, "this divides the whole power; a fraction as an exponent needs brackets"});
      }
      if (factors[i].gap == Gap::operator_sign || left.kind != TermShape::number) continue;
      const bool touches = factors[i].gap == Gap::none;
      if (touches && token.size() > 1 && token[0] == '_' && is_digit(token[1])) {
        throw Fault(token, "an underscore within a number: write no separator of thousands");
      }
      if (touches && token == "x10" && factors[i].kind == TermShape::power) {
        warnings_.push_back({token, "`x10` is one variable; for a power of ten, write `*10^`"});
      }
      // A table of coefficients may well have `0 x` or `0 x2`.
      const bool is_letter_name = token.find_first_not_of("_0123456789", 1) == std::string_view::npos;
      if (left.text == "0" && !factors[i].is_bracketed && (!is_letter_name || (touches && token.size() > 1))) {
        warnings_.push_back({token, quoted(token) + " is a factor of a product with 0, and so has no effect"});
      }
    }
  }

  // Other functions have a fixed number of arguments, so a decimal comma is an error there.
  void check_commas(const Expression& call) {
    const std::string function = ascii_lowercase(call.text);
    if (function != "min" && function != "max") return;
    const std::vector<Expression>& arguments = call.operands;
    const bool has_spaces = std::ranges::any_of(arguments, is_spaced);
    const auto is_number = [&](std::size_t i) { return i < arguments.size() && arguments[i].is_signed_number(); };
    for (std::size_t i = 1; i < arguments.size(); ++i) {
      if (arguments[i].gap != Gap::within_digits) continue;
      const std::string_view digits = first_token(arguments[i]);
      const bool is_pair = is_number(i - 1) && is_number(i) && !is_number(i - 2) && !is_number(i + 1);
      if (has_spaces || is_pair || (digits.size() > 1 && digits[0] == '0')) {
        warnings_.push_back({{digits.data() - 1, 1},
                             "this comma parts two arguments of " + quoted(call.text) +
                                 "; write a decimal point for one number, or a space after the comma"});
      }
    }
  }

  std::vector<Warning>& warnings_;
};

}  // namespace

void check_spacing(const InfixStatement& statement, std::vector<Warning>& warnings) {
  SpacingCheck(warnings).visit(statement.body, false);
  if (statement.kind != InfixStatement::Kind::definition) return;
  // The definition of a term may have swallowed the query below it.
  const Expression* first = &statement.body;
  while (first->kind > TermShape::negation && first->kind != TermShape::quantifier && !first->is_bracketed) {
    first = first->operands.data();
  }
  if (first->kind != TermShape::chain || first->is_bracketed) return;
  for (const Expression& summand : open_operands(first->operands[0], TermShape::sum)) {
    if (summand.gap == Gap::line) warnings.push_back(missing_semicolon(summand));
  }
}

}  // namespace thom
