#include "api/output/identity.hpp"

#include <set>

#include "lang/write/style.hpp"

namespace thom {
namespace {

std::string constraints_text(const ConstraintSystem& system, const Symbols& symbols, Notation notation) {
  const Style& style = style_of(notation);
  std::string text;
  for (const auto& [p, relation] : system) {
    if (!text.empty()) text += style.conjunction;
    text += filled(style.relations[bits_of(relation)], {write(p, symbols, notation), "0"});
  }
  return text;
}

// A sum of weighted products, with each factor as the certificate has it.
class IdentityWriter {
 public:
  IdentityWriter(const Symbols& symbols, Notation notation)
      : symbols_(symbols), notation_(notation), style_(style_of(notation)) {}

  void begin_summand(const Rational& weight) {
    end_summand();
    text_ += weight.sign() == Sign::negative ? " - " : text_.empty() ? "" : " + ";
    summand_ = abs(weight) == 1 ? "" : write(abs(weight), notation_);
  }

  void multiply(const Polynomial& p, long exponent = 1) {
    if (p == 1) return;
    std::string factor = write(p, symbols_, notation_);
    if (p.is_constant() || p != Polynomial(p.main_variable()))
      factor = std::string(style_.open).append(factor).append(style_.close);
    if (!summand_->empty()) *summand_ += style_.times;
    *summand_ += exponent == 1 ? factor : filled(style_.power, {factor, std::to_string(exponent)});
  }

  std::string equation() {
    end_summand();
    return text_ + " = 0";
  }

 private:
  void end_summand() {
    if (summand_) text_ += summand_->empty() ? "1" : *summand_;
  }

  const Symbols& symbols_;
  Notation notation_;
  const Style& style_;
  std::string text_;
  std::optional<std::string> summand_;
};

}  // namespace

std::string proved_statement(std::span<const Certificate> cases, const Symbols& symbols) {
  std::set<Variable> variables;
  std::string names, formula;
  for (const Certificate& certificate : cases) {
    for (const auto& [p, relation] : certificate.system) variables.insert(p.variables().begin(), p.variables().end());
    const std::string own = constraints_text(certificate.system, symbols, Notation::text);
    formula.append(formula.empty() ? "" : " or ")
        .append(cases.size() > 1 && certificate.system.size() > 1 ? "(" + own + ")" : own);
  }
  for (const Variable x : variables) names += (names.empty() ? "" : ", ") + write(x, symbols);
  if (variables.empty()) return "it is false that " + formula;
  return "no real " + names + (variables.size() == 1 ? " satisfies " : " satisfy ") + formula;
}

std::string identity_text(const Certificate& certificate, const Symbols& symbols, Notation notation) {
  const ConstraintSystem& system = certificate.system;
  IdentityWriter writer(symbols, notation);
  writer.begin_summand(1);
  for (const std::size_t i : certificate.strict)
    writer.multiply(system[i].polynomial, system[i].is_inequality() ? 1 : 2);
  for (const auto& [weight, base, inequalities] : certificate.squares) {
    writer.begin_summand(weight);
    writer.multiply(base, 2);
    for (const std::size_t i : inequalities) writer.multiply(system[i].polynomial);
  }
  for (const auto& [weight, multiplier, equation] : certificate.multiples) {
    writer.begin_summand(weight);
    writer.multiply(multiplier);
    writer.multiply(system[equation].polynomial);
  }
  const std::string constraints = constraints_text(system, symbols, notation), identity = writer.equation();
  const std::string reason = " the first summand would be positive, and no other negative.";
  if (notation == Notation::latex)
    return "\\[ " + identity + " \\]\nholds everywhere. But where $" + constraints + "$," + reason;
  return "  " + identity + "\nholds everywhere. But where " + constraints + "," + reason;
}

}  // namespace thom
