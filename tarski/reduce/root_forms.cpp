#include "tarski/reduce/root_forms.hpp"

#include <algorithm>

#include "lang/formula_walk.hpp"

namespace thom {
namespace {

using Forms = std::vector<RootForm>;

constexpr Sign sides[] = {Sign::positive, Sign::negative};

Formula is_not_negative(const Polynomial& p) { return Formula::atom(p, Relation::greater_equal); }
Formula is_not_zero(const Polynomial& p) { return Formula::atom(p, Relation::not_equal); }

// `unknown` is x, or x^2 for a biquadratic.
Forms quadratic_forms(const std::vector<Polynomial>& c, const Polynomial& unknown) {
  const QuadraticRoots roots(c);
  const std::vector<Polynomial> guards{roots.a, roots.outer, roots.inner};
  Forms forms{{roots.vertex(), {}, is_not_zero(roots.a) && !is_not_zero(roots.outer * roots.inner), {}, guards}};
  for (const Sign side : sides) {
    const Polynomial slope = 2 * roots.a * unknown + roots.b;
    forms.push_back({roots.root(side),
                     {},
                     is_not_zero(roots.a) && is_not_negative(roots.inner),
                     is_not_negative(slope * roots.outer * to_int(side)),
                     guards});
  }
  return forms;
}

Forms binomial_forms(const Polynomial& lead, const Polynomial& last, Variable x, long degree) {
  Forms forms{{ExplicitTerm::quotient(0, 1), {}, !is_not_zero(last), {}, {last}}};
  for (const Sign side : sides) {
    const long inside = degree % 2 == 0 ? 1 : to_int(side);
    const ExplicitTerm term =
        ExplicitTerm::radical(0, to_int(side), ExplicitTerm::quotient(-last * inside, lead), degree, 1);
    const Formula has_root = degree == 3 ? Formula() : is_not_negative(-last * lead * inside);
    const Formula selector = degree % 2 == 0 ? is_not_negative(Polynomial(x) * to_int(side)) : Formula();
    forms.push_back({term, {}, is_not_zero(lead) && has_root, selector, {lead, last}});
  }
  forms.front().domain = forms.front().domain && is_not_zero(lead);
  forms.front().guards.push_back(lead);
  return forms;
}

Forms biquadratic_forms(const std::vector<Polynomial>& c, Variable x) {
  Forms forms;
  for (RootForm square : quadratic_forms({c[0], c[2], c[4]}, Polynomial(x, 2))) {
    square.guards.insert(square.guards.end(), {c[0], c[2]});
    for (const Sign side : sides) {
      forms.push_back({ExplicitTerm::radical(0, to_int(side), square.term, 2, 1),
                       {},
                       square.domain,
                       square.selector && is_not_negative(Polynomial(x) * to_int(side)),
                       square.guards});
    }
  }
  return forms;
}

// The simplest first; none if the polynomial has no shape that radicals suit.
Forms forms_of_irreducible(const Polynomial& p, Variable x) {
  const std::vector<Polynomial> c = p.coefficients(x);
  const long degree = p.degree(x);
  if (degree == 1) return {{ExplicitTerm::quotient(-c[0], c[1]), {}, is_not_zero(c[1]), {}, {c[1]}}};
  if (degree == 2) return quadratic_forms(c, Polynomial(x));
  if (std::all_of(c.begin() + 1, c.end() - 1, std::mem_fn(&Polynomial::is_zero))) {
    return binomial_forms(c.back(), c[0], x, degree);
  }
  return degree == 4 && c[1].is_zero() && c[3].is_zero() ? biquadratic_forms(c, x) : Forms();
}

// Where the coefficients of p above this degree vanish.
Forms forms_at_degree(const Polynomial& p, long degree) {
  const Variable x = p.main_variable();
  Polynomial rest = p;
  std::vector<Polynomial> vanishing;
  for (; rest.degree(x) > degree; rest = rest.reductum(x)) vanishing.push_back(rest.leading_coefficient(x));
  const std::vector<Factor> parts = vanishing.empty() ? std::vector<Factor>{{p, 1}} : factor(rest).factors;
  Forms forms;
  for (const Factor& part : parts) {
    if (!part.base.contains(x)) continue;
    for (RootForm& form : forms_of_irreducible(part.base, x)) {
      form.polynomial = p;
      if (parts.size() > 1) form.selector = form.selector && !is_not_zero(part.base);
      for (const Polynomial& c : vanishing) form.domain = form.domain && !is_not_zero(c);
      form.guards.insert(form.guards.end(), vanishing.begin(), vanishing.end());
      forms.push_back(std::move(form));
    }
  }
  return forms;
}

bool holds_at(const Formula& formula, const SamplePoint& point) {
  return holds(formula, [&](const Polynomial& p) { return sign_at(p, point); });
}

}  // namespace

QuadraticRoots::QuadraticRoots(const std::vector<Polynomial>& rising) : a(rising[2]), b(rising[1]) {
  const Factorisation parts = squarefree_factor(b * b - 4 * a * rising[0]);
  const Integer square = perfect_power_part(parts.constant, 2);
  outer = square;
  inner = exact_quotient(parts.constant, square * square);
  for (const auto& [base, multiplicity] : parts.factors) {
    outer *= pow(base, multiplicity / 2);
    inner *= pow(base, multiplicity % 2);
  }
}

ExplicitTerm QuadraticRoots::root(Sign side) const {
  return ExplicitTerm::radical(-b, outer * to_int(side), ExplicitTerm::quotient(inner, 1), 2, 2 * a);
}

ExplicitTerm QuadraticRoots::vertex() const { return ExplicitTerm::quotient(-b, 2 * a); }

bool selects(const RootForm& form, const IndexedRoot& root, const SamplePoint& below) {
  if (form.polynomial != root.polynomial) return false;
  if (form.term.is_root()) return form.term.index == static_cast<long>(root.index) + 1;
  SamplePoint point = below;
  point.push(root.polynomial.main_variable(), root.value);
  return holds_at(form.selector, point);
}

const RootForm& RootForms::of(const IndexedRoot& root, const SamplePoint& below) {
  const Polynomial& p = root.polynomial;
  long degree = p.degree(p.main_variable());
  while (sign_at(p.coefficient(p.main_variable(), degree), below) == Sign::zero) --degree;
  auto known = explicit_.find({p, degree});
  if (known == explicit_.end()) known = explicit_.emplace(std::pair(p, degree), forms_at_degree(p, degree)).first;
  for (const RootForm& form : known->second) {
    if (holds_at(form.domain, below) && selects(form, root, below)) return form;
  }
  return indexed(root);
}

const RootForm& RootForms::indexed(const IndexedRoot& root) {
  const RootForm form{ExplicitTerm::root(static_cast<long>(root.index) + 1, root.polynomial), root.polynomial};
  return indexed_.try_emplace({root.polynomial, root.index}, form).first->second;
}

ExplicitTerm explicit_number(const AlgebraicNumber& number) {
  if (const Rational* value = number.value.rational()) {
    return ExplicitTerm::quotient(value->numerator(), value->denominator());
  }
  const AlgebraicNumber own = root_number(number.code.polynomial, number.index);
  return RootForms().of({own.code.polynomial, static_cast<std::size_t>(own.index - 1), own.value}, SamplePoint()).term;
}

}  // namespace thom
