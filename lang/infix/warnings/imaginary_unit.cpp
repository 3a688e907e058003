#include "lang/infix/warnings/imaginary_unit.hpp"

#include <algorithm>

#include "lang/text/unicode.hpp"

namespace thom {
namespace {

bool has_variable_among(std::string_view names, const Polynomial& p, const Symbols& symbols) {
  return std::ranges::any_of(p.variables(), [&](Variable x) { return is_among(names, symbols.name(x)); });
}

// As in z = 3 + 4 i, x + i y, a + b i, or a polynomial at s = i w.
bool has_customary_names(const Polynomial& p, Variable i, const Symbols& symbols) {
  const Polynomial real_part = p.coefficient(i, 0);
  const Polynomial imaginary_part = p.coefficient(i, 1);
  const auto pairs = [&](std::string_view real, std::string_view imaginary) {
    return has_variable_among(real, real_part, symbols) && has_variable_among(imaginary, imaginary_part, symbols);
  };
  return has_variable_among(" z z1 z2 ", p, symbols) || has_variable_among(" w ω omega ", imaginary_part, symbols) ||
         pairs(" x ", " y ") || pairs(" a ", " b ") || pairs(" u ", " v ") ||
         (p.degree(i) == 2 && pairs(" x a ", " x a "));
}

}  // namespace

void ImaginaryUnitClues::note_comparison(const Formula& atom, const Symbols& symbols) {
  if (!atom.is_atom()) return;
  const Polynomial& p = atom.polynomial();
  for (const auto& [name, clues] : {std::pair("i", &lower_), std::pair("I", &upper_)}) {
    const std::optional<Variable> i = symbols.find(name);
    if (!i || !p.contains(*i)) continue;
    const bool is_order = mirrored(atom.relation()) != atom.relation();
    if (p.variables().size() == 1) {
      (!is_order && p == Polynomial(*i, 2) + 1 ? clues->imaginary : clues->real) = true;
    } else if (!is_order) {
      clues->imaginary |= p.total_degree() > 1 || abs(p.coefficient(*i, 1).leading_integer()) > 1
                              ? has_customary_names(p, *i, symbols)
                              : false;
    } else if (p.degree(*i) == 2 && p.coefficient(*i, 1).is_zero()) {  // perhaps a number times its conjugate
      clues->imaginary |= has_variable_among(" y b w ω omega ", p.coefficient(*i, 2), symbols);
    } else {
      clues->real = true;  // complex numbers have no order
    }
  }
}

void ImaginaryUnitClues::note_absolute_value(const Piecewise& argument, const Symbols& symbols) {
  for (const auto& [name, clues] : {std::pair("i", &lower_), std::pair("I", &upper_)}) {
    const std::optional<Variable> i = symbols.find(name);
    if (!i) continue;
    for (const Polynomial* p : {&argument.cases[0].numerator, &argument.cases[0].denominator}) {
      if (!p->contains(*i) || p->coefficient(*i, 0).is_zero()) continue;
      // `abs(i - 2)` and `abs(i - i0)` are distances between real numbers.
      const bool is_difference =
          p->total_degree() == 1 && p->term_count() == 2 &&
          p->terms()[0].coefficient.sign() != p->terms()[1].coefficient.sign() &&
          abs(p->coefficient(*i, 1).leading_integer()) == argument.cases[0].denominator.content();
      clues->imaginary |= !is_difference || has_variable_among(" z w s x ", *p, symbols);
    }
  }
}

void ImaginaryUnitClues::add(const ImaginaryUnitClues& other) {
  lower_ = {lower_.imaginary || other.lower_.imaginary, lower_.real || other.lower_.real};
  upper_ = {upper_.imaginary || other.upper_.imaginary, upper_.real || other.upper_.real};
}

bool ImaginaryUnitClues::point_to(std::string_view name) const {
  const Clues& clues = name == "i" ? lower_ : upper_;
  return clues.imaginary && !clues.real;
}

}  // namespace thom
