// SMT-LIB terms, with the standard's operators only: a power is a repeated product.
#include "lang/write/writer.hpp"

namespace thom {
namespace {

class SmtlibWriter : public Writer {
 public:
  explicit SmtlibWriter(Names& names) : names_(names) {}

  void formula(const Formula& formula) override {
    charge(work_per_term);
    if (formula.is_constant()) {
      text += formula.is_true() ? "true" : "false";
    } else if (formula.is_atom()) {
      atom(formula);
    } else if (formula.is_junction()) {
      text += formula.kind() == Formula::Kind::conjunction ? "(and" : "(or";
      for (const Formula& operand : flat_operands(formula)) {
        text += ' ';
        this->formula(operand);
      }
      text += ')';
    } else {
      text += formula.kind() == Formula::Kind::exists ? "(exists (" : "(forall (";
      for (const Variable x : formula.bound()) text += "(" + names_[x] + (names_.is_boolean(x) ? " Bool) " : " Real) ");
      text.back() = ')';
      text += ' ';
      this->formula(formula.body());
      text += ')';
    }
  }

  void sum(const std::vector<Term>& terms, const Integer& denominator) override {
    if (terms.empty()) text += '0';
    if (terms.size() > 1) text += "(+ ";
    for (const Term& next : terms) {
      if (&next != terms.data()) text += ' ';
      term(Rational(next.coefficient, denominator), next.powers);
    }
    if (terms.size() > 1) text += ')';
  }

 private:
  void atom(const Formula& formula) {
    constexpr std::string_view heads[] = {"", "(< ", "(= ", "(<= ", "(> ", "(not (= ", "(>= "};
    if (const Variable x = formula.polynomial().main_variable(); names_.is_boolean(x)) {
      text += formula.relation() == Relation::greater ? names_[x] : "(not " + names_[x] + ")";
      return;
    }
    const Comparison comparison = laid_out(formula, names_);
    text += heads[bits_of(comparison.relation)];
    sum(comparison.left, 1);
    text += ' ';
    sum(comparison.right, 1);
    text += comparison.relation == Relation::not_equal ? "))" : ")";
  }

  void number(const Rational& value) {
    const std::string size = abs(value.numerator()).to_string();
    const std::string numerator = value.sign() == Sign::negative ? "(- " + size + ")" : size;
    text += value.is_integer() ? numerator : "(/ " + numerator + " " + value.denominator().to_string() + ")";
  }

  void term(const Rational& coefficient, const std::vector<Power>& powers) {
    charge(work_per_term);
    if (powers.empty()) return number(coefficient);
    const bool is_unit = abs(coefficient) == 1;
    const bool is_negated = coefficient == -1;
    const bool is_product = !is_unit || powers.size() > 1 || powers[0].exponent > 1;
    if (is_negated) text += "(- ";
    if (is_product) text += "(*";
    if (!is_unit) {
      text += ' ';
      number(coefficient);
    }
    for (const Power& power : powers) {
      for (long i = 0; i < power.exponent; ++i) (text += is_product ? " " : "") += names_[power.variable];
    }
    text.append(int{is_negated} + int{is_product}, ')');
  }

  Names& names_;
};

}  // namespace

std::unique_ptr<Writer> smtlib_writer(Names& names) { return std::make_unique<SmtlibWriter>(names); }

}  // namespace thom
