#include "lang/write/terms.hpp"

#include <algorithm>

namespace thom {
namespace {

constexpr Work work_per_summand = 300;

std::string signed_summand(const std::string& before, bool is_negative, const std::string& size) {
  return (before.empty() ? (is_negative ? "-" : "") : (is_negative ? " - " : " + ")) + size;
}

// Whether it can follow a `/` without brackets.
bool is_one_factor(const TermShape& shape, bool has_radical) {
  if (shape.summands.size() != 1) return false;
  const auto& [term, brackets] = shape.summands.front();
  return term.powers.size() + brackets.size() + (has_radical ? 1 : 0) + (term.coefficient.is_one() ? 0 : 1) <= 1;
}

}  // namespace

// Without its sign.
std::string TermWriter::product(const TermShape::Product& product, const Integer& denominator,
                                const std::string& last_factor) {
  charge(work_per_summand);
  std::string text;
  const auto append = [&](const std::string& factor, long exponent) {
    if (!text.empty()) text += style_.times;
    text += exponent == 1 ? factor : filled(style_.power, {factor, std::to_string(exponent)});
  };
  const Rational number(abs(product.term.coefficient), denominator);
  const std::string size = number.numerator().to_string();
  if (number != 1)
    text = number.is_integer() ? size : filled(style_.fraction, {size, number.denominator().to_string()});
  for (const Power& power : product.term.powers) append(names_[power.variable], power.exponent);
  for (const auto& [inner, exponent] : product.brackets) append(bracketed(sum(inner)), exponent);
  if (!last_factor.empty()) append(last_factor, 1);
  return text.empty() ? "1" : text;
}

std::string TermWriter::sum(const TermShape& shape, const Integer& denominator) {
  std::string text;
  for (const TermShape::Product& summand : shape.summands) {
    text += signed_summand(text, summand.is_negative(), product(summand, denominator));
  }
  return text.empty() ? "0" : text;
}

TermWriter::Sides TermWriter::comparison(const Formula& atom) {
  if (notation_ == Notation::qepcad) {
    const Comparison plain = laid_out(atom, names_);
    return {sum(TermShape::of(plain.left)), plain.relation, sum(TermShape::of(plain.right))};
  }
  const auto [left, relation, right] = shaper_.comparison(atom);
  const Polynomial& p = atom.polynomial();
  const Integer divisor = p.variables().size() == 1 && p.total_degree() == 1 ? left.summands[0].term.coefficient : 1;
  return {sum(left, divisor), relation, sum(right, divisor), right.summands.size() > 1};
}

// 1 - x^2 reads better than -x^2 + 1.
TermShape TermWriter::leading_positive(const Polynomial& p) {
  TermShape shape = shaper_.shortest(p);
  const auto positive = std::ranges::find_if_not(shape.summands, &TermShape::Product::is_negative);
  if (positive != shape.summands.end()) std::rotate(shape.summands.begin(), positive, positive + 1);
  return shape;
}

std::string TermWriter::radical(const ExplicitTerm& term, Variable unknown) {
  const std::string inner = explicit_term(*term.radicand, unknown), degree = std::to_string(term.degree);
  if (term.degree <= 3) return filled(term.degree == 2 ? style_.square_root : style_.cube_root, {inner});
  if (notation_ == Notation::latex) return "\\sqrt[" + degree + "]{" + inner + "}";
  const ExplicitTerm& radicand = *term.radicand;
  const bool is_plain = radicand.denominator == 1 && radicand.constant.total_degree() <= 1 &&
                        is_one_factor(shaper_.shortest(radicand.constant), false);
  return filled(style_.power, {is_plain ? inner : bracketed(inner), bracketed(filled(style_.fraction, {"1", degree}))});
}

std::string TermWriter::indexed_root(const ExplicitTerm& term, Variable unknown) {
  const bool is_number = term.polynomial.variables().size() == 1;
  TermShape shape =
      is_number ? TermShape::of(terms_in_reading_order(term.polynomial, names_)) : shaper_.shortest(term.polynomial);
  if (shape.summands.front().is_negative()) shape = -shape;
  const std::string p = sum(shape), k = std::to_string(term.index), &x = names_[unknown];
  switch (notation_) {
    case Notation::latex: return filled("\\operatorname{root}_{@}\\left(@@\\right)", {k, p, is_number ? "" : ", " + x});
    case Notation::sympy:
      return is_number ? filled("CRootOf(@, @)", {p, std::to_string(term.index - 1)})
                       : filled("RealRoot(@, Lambda(@, @))", {k, x, p});
    case Notation::mathematica:
      return is_number ? filled("Root[Function[@, @], @]", {x, p, k})
                       : filled("RealRoot[@, Function[@, @]]", {k, x, p});
    default: return filled("root(@, @@)", {k, p, is_number ? "" : ", " + x});
  }
}

std::string TermWriter::explicit_term(const ExplicitTerm& term, Variable unknown) {
  if (term.is_root()) return indexed_root(term, unknown);
  if (term.is_rational()) return sum(shaper_.shortest(term.constant), term.denominator.constant_term());
  // k*sqrt(g)/g is k/sqrt(g).
  std::optional<Polynomial> cancelled;
  if (term.degree == 2 && term.constant.is_zero() && term.radicand->is_quotient() && term.radicand->denominator == 1 &&
      !term.radicand->is_rational()) {
    cancelled = try_divide(term.denominator, term.radicand->constant);
  }
  const Polynomial denominator = cancelled.value_or(term.denominator);
  const long flip = leading_positive(denominator).summands.front().is_negative() ? -1 : 1;
  const TermShape above = leading_positive((cancelled ? term.factor : term.constant) * flip);
  const TermShape below = leading_positive(denominator * flip);
  const std::string root = term.radicand ? radical(term, unknown) : "";

  std::vector<std::pair<bool, std::string>> summands;
  for (const TermShape::Product& own : above.summands) summands.emplace_back(own.is_negative(), product(own, 1));
  if (term.radicand && !cancelled) {
    const TermShape factor = leading_positive(term.factor * flip);
    const bool is_negative = factor.summands.front().is_negative();
    const TermShape::Product whole = factor.summands.size() == 1
                                         ? factor.summands.front()
                                         : TermShape::Product{{1}, {{is_negative ? -factor : factor, 1}}};
    const bool leads = !is_negative && !summands.empty() && summands.front().first;
    summands.emplace(leads ? summands.begin() : summands.end(), is_negative, product(whole, 1, root));
  }
  const bool has_denominator = cancelled || denominator * flip != 1;
  // With nothing but minus signs, one goes in front of the quotient.
  const bool is_negative =
      has_denominator && !summands.empty() && std::ranges::all_of(summands, [](const auto& own) { return own.first; });
  std::string numerator;
  for (const auto& [minus, size] : summands) numerator += signed_summand(numerator, minus != is_negative, size);
  if (!has_denominator) return numerator;

  std::string divisor = sum(below);
  if (cancelled)
    divisor =
        product(below.summands.size() == 1 ? below.summands.front() : TermShape::Product{{1}, {{below, 1}}}, 1, root);
  const std::string sign = is_negative ? "-" : "";
  if (notation_ == Notation::latex) return sign + filled(style_.fraction, {numerator, divisor});
  return sign + (summands.size() > 1 ? bracketed(numerator) : numerator) + "/" +
         (is_one_factor(below, cancelled.has_value()) ? divisor : bracketed(divisor));
}

}  // namespace thom
