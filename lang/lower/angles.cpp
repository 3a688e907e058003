// The values of sines and cosines, and their replacement by points on circles.
#include "lang/lower/angles.hpp"

#include <algorithm>
#include <set>

#include "lang/formula_walk.hpp"
#include "lang/read/fault.hpp"

namespace thom {
namespace {

Formula is_on_circle(Variable cosine, Variable sine) {
  return Formula::atom(Polynomial(cosine, 2) + Polynomial(sine, 2) - 1, Relation::equal);
}

// (cosine + i*sine)^k, with the sine in the first degree at most.
std::pair<Polynomial, Polynomial> multiple_angle(Variable cosine, Variable sine, const Integer& k,
                                                 ExpansionBudget& budget) {
  if (abs(k) > limits::degree) budget.refuse("this multiple of an angle passes the limit on degrees");
  const Polynomial c(cosine);
  Polynomial real = 1, over_sine;
  for (Integer done = 0; done < abs(k); done += 1) {
    const Polynomial next = budget.product(real, c) + budget.product(over_sine, c * c - 1);
    over_sine = real + budget.product(over_sine, c);
    real = next;
  }
  return {real, over_sine * Polynomial(sine) * to_int(k.sign())};
}

}  // namespace

void Angles::Angle::add(const Angle& other, const Rational& factor) {
  for (const auto& [t, multiple] : other.multiples) multiples[t] += multiple * factor;
  std::erase_if(multiples, [](const auto& entry) { return entry.second.is_zero(); });
  of_pi += other.of_pi * factor;
}

Variable Angles::pi() {
  if (!pi_) symbols_.make_part(pi_.emplace(symbols_.fresh_variable("pi")), "pi");
  return *pi_;
}

bool Angles::is_pi(Variable x) const { return x == pi_ || x == symbols_.find("pi") || x == symbols_.find("π"); }

Angles::Point Angles::point_at(Angle angle) {
  // Quarter turns only exchange the sine and the cosine.
  const Integer quarters = (angle.of_pi * 2).floor();
  angle.of_pi -= Rational(quarters, 2);
  Point point{1, 0};
  if (angle != Angle()) {
    auto known = points_.find(angle);
    if (known == points_.end()) {
      const Variable cosine = symbols_.helper_variable("cos"), sine = symbols_.helper_variable("sin");
      known = points_.emplace(angle, std::pair(cosine, sine)).first;
      meanings_.insert({{cosine, {angle, Function::cosine}}, {sine, {angle, Function::sine}}});
      const auto rule = [this, angle](const Polynomial& outer) {
        return [this, angle, outer](Variable t) {
          return angle.multiples.contains(t) ? builder_.product(Piecewise(angle.multiples.at(t)), Piecewise(outer))
                                             : Piecewise(Rational(0));
        };
      };
      calculus_.add_rule(cosine, rule(-Polynomial(sine)));
      calculus_.add_rule(sine, rule(Polynomial(cosine)));
    }
    point = {Polynomial(known->second.first), Polynomial(known->second.second)};
  }
  for (long left = (quarters - floor_quotient(quarters, 4) * 4).to_long(); left > 0; --left)
    point = {-point.sine, point.cosine};
  return point;
}

Piecewise Angles::value(Function function, const Piecewise& argument, std::string_view where) {
  const Fault not_an_angle =
      unsupported(where, quoted(where) + " takes a sum of rational multiples of variables and of `pi`");
  if (!argument.is_polynomial()) throw Fault(not_an_angle);
  Angle angle;
  for (const Term& term : argument.cases[0].numerator.terms()) {
    if (term.degree() != 1 || symbols_.is_helper(term.powers[0].variable)) throw Fault(not_an_angle);
    const Variable t = term.powers[0].variable;
    if (!is_pi(t) && !symbols_.whole_of(t).empty()) throw Fault(not_an_angle);
    (is_pi(t) ? angle.of_pi : angle.multiples[t]) +=
        Rational(term.coefficient, argument.cases[0].denominator.constant_term());
    if (!is_pi(t)) first_uses_[t] = where;
  }
  const Point point = point_at(angle);
  return Piecewise(function == Function::sine ? point.sine : point.cosine);
}

std::vector<Angles::Angle> Angles::angles_in(const Formula& formula) const {
  std::set<Angle> angles;
  for (const Variable x : meanings_.empty() ? std::vector<Variable>() : free_variables(formula)) {
    if (const auto meaning = meanings_.find(x); meaning != meanings_.end()) angles.insert(meaning->second.first);
  }
  return {angles.begin(), angles.end()};
}

std::vector<Variable> Angles::typed_variables(const std::vector<Variable>& variables) const {
  std::set<Variable> typed;
  for (const Variable x : variables) {
    if (!meanings_.contains(x) && x != pi_) typed.insert(x);
    if (!meanings_.contains(x)) continue;
    for (const auto& [t, multiple] : meanings_.at(x).first.multiples) typed.insert(t);
  }
  return {typed.begin(), typed.end()};
}

bool Angles::is_angle_in(Variable t, const Formula& formula) const {
  return first_uses_.contains(t) && !unit_of(t, formula).is_zero();
}

// The largest multiple of t of which all that occur are whole multiples.
Rational Angles::unit_of(Variable t, const Formula& formula) const {
  Integer numerator = 0, denominator = 1;
  for (const Angle& angle : angles_in(formula)) {
    numerator = gcd(numerator, angle.multiple_of(t).numerator());
    denominator = lcm(denominator, angle.multiple_of(t).denominator());
  }
  return {numerator, denominator};
}

Formula Angles::with_points(const Formula& formula, const std::function<std::optional<Point>(const Angle&)>& image) {
  std::map<Variable, Polynomial> values;
  for (const Angle& angle : angles_in(formula)) {
    const std::optional<Point> point = image(angle);
    if (point) values.insert({{points_.at(angle).first, point->cosine}, {points_.at(angle).second, point->sine}});
  }
  ExpansionBudget& budget = builder_.budget;
  return map_atoms(formula, [&](const Formula& atom) {
    if (std::ranges::none_of(atom.polynomial().variables(), [&](Variable x) { return values.contains(x); }))
      return atom;
    std::vector<Polynomial> summands;
    for (const Term& term : atom.polynomial().terms()) {
      Polynomial& product = summands.emplace_back(term.coefficient);
      for (const auto& [x, exponent] : term.powers) {
        product = budget.product(product,
                                 values.contains(x) ? budget.power(values.at(x), exponent) : Polynomial(x, exponent));
      }
    }
    return budget.atom(budget.sum(summands), atom.relation());
  });
}

// The point stands for unit * t. Squares of its sine are taken out.
Formula Angles::on_circle(const Formula& formula, Variable t, const Rational& unit, Variable cosine, Variable sine) {
  const Formula expanded = with_points(formula, [&](Angle angle) -> std::optional<Point> {
    if (!angle.multiples.contains(t)) return std::nullopt;
    const auto [c, s] =
        multiple_angle(cosine, sine, (angle.multiples.extract(t).mapped() / unit).numerator(), builder_.budget);
    const Point rest = point_at(angle);
    return Point{c * rest.cosine - s * rest.sine, s * rest.cosine + c * rest.sine};
  });
  const Polynomial circle = Polynomial(cosine, 2) + Polynomial(sine, 2) - 1;
  return map_atoms(expanded, [&](const Formula& atom) {
    const Polynomial reduced = pseudo_remainder(atom.polynomial(), circle, sine);
    return reduced.term_count() <= atom.polynomial().term_count() + 1 ? Formula::atom(reduced, atom.relation()) : atom;
  });
}

Formula Angles::within_ranges(const Formula& body, Variable t, const Rational& unit, Variable cosine, Variable sine) {
  std::vector<Formula> cases;
  for (const Range& range : ranges_of(t, body))
    cases.push_back(on_arc({Polynomial(cosine), Polynomial(sine)}, range, unit) && range.body);
  return is_on_circle(cosine, sine) && on_circle(Formula::any_of(std::move(cases)), t, unit, cosine, sine);
}

// An angle that ranges over all numbers may as well be any sum that it occurs in. That takes out a common rotation.
Formula Angles::with_simplest_angle(Variable t, const Formula& body, std::vector<Angle>& taken) {
  std::vector<Angle> candidates = angles_in(body);
  std::erase_if(candidates, [&](const Angle& angle) {
    return !angle.multiples.contains(t) || std::ranges::count(taken, angle) > 0;
  });
  if (candidates.empty()) return body;
  const Angle chosen = std::ranges::min(candidates, {}, [&](const Angle& angle) {
    return std::pair(abs(angle.multiples.at(t)), angle.multiples.size());
  });
  Angle rest = chosen;
  rest.multiples.erase(t);
  taken.push_back({{{t, chosen.multiples.at(t)}}});
  return with_points(body, [&](Angle angle) {
    angle.add(rest, -angle.multiple_of(t) / chosen.multiples.at(t));
    return point_at(angle);
  });
}

Formula Angles::exists(std::vector<Variable> bound, Formula body) {
  std::vector<Variable> angles, unconstrained;
  std::ranges::copy_if(bound, std::back_inserter(angles), [&](Variable t) { return is_angle_in(t, body); });
  std::erase_if(bound, [&](Variable t) { return std::ranges::count(angles, t) > 0; });
  std::ranges::copy_if(angles, std::back_inserter(unconstrained), [&](Variable t) { return drop_full_range(t, body); });
  std::vector<Angle> taken;
  for (const Variable t : unconstrained) body = with_simplest_angle(t, body, taken);
  for (const Variable t : angles) {
    const Rational unit = unit_of(t, body);
    if (unit.is_zero()) {
      bound.push_back(t);
      continue;
    }
    const std::string name = symbols_.name(t);
    const Variable cosine = symbols_.helper_variable("cos_" + name), sine = symbols_.helper_variable("sin_" + name);
    body = within_ranges(body, t, unit, cosine, sine);
    bound.insert(bound.end(), {cosine, sine});
  }
  return Formula::exists(std::move(bound), body);
}

std::pair<Variable, Variable> Angles::named_point(Variable t, const Rational& unit, Query& query) {
  const std::string whole = symbols_.name(t);
  const std::string argument = (unit.numerator().is_one() ? "" : unit.numerator().to_string() + "*") + whole +
                               (unit.is_integer() ? "" : "/" + unit.denominator().to_string());
  const auto named = [&](const std::string& function) {
    const Variable x = symbols_.free_variable(function + "(" + argument + ")");
    symbols_.make_part(x, whole);
    query.free_variables.insert(std::ranges::find(query.free_variables, t), x);
    return x;
  };
  const Variable cosine = named("cos");
  return {cosine, named("sin")};
}

void Angles::lower_optimised(Query& query, std::vector<Variable> angles) {
  std::vector<Formula> assumed;
  for (const Formula& part : conjuncts_of(query.assumption)) {
    const bool is_constraint =
        std::ranges::any_of(angles, [&](Variable t) { return occurs_free(t, part) || is_angle_in(t, part); });
    is_constraint ? void(query.formula = query.formula && part) : assumed.push_back(part);
  }
  query.assumption = Formula::all_of(assumed);
  std::vector<Variable> unconstrained;
  std::ranges::copy_if(angles, std::back_inserter(unconstrained),
                       [&](Variable t) { return drop_full_range(t, query.formula); });
  const bool can_rotate =
      unconstrained.size() > 1 && std::ranges::all_of(angles_in(query.formula), [&](const Angle& angle) {
        Rational total;
        for (const Variable t : unconstrained) total += angle.multiple_of(t);
        return total.is_zero();
      });
  for (const Variable t : angles) {
    const Rational unit = is_angle_in(t, query.formula) ? unit_of(t, query.formula) : 1;
    const auto [cosine, sine] = named_point(t, unit, query);
    query.formula = within_ranges(query.formula, t, unit, cosine, sine);
    if (can_rotate && t == unconstrained.back()) {
      query.formula = substituted(substituted(query.formula, cosine, 1), sine, 0) &&
                      Formula::atom(Polynomial(cosine) - 1, Relation::equal) &&
                      Formula::atom(Polynomial(sine), Relation::equal);
    }
    std::erase(query.free_variables, t);
  }
}

// The assumption ties the point to the range that the angle is in, so all values that it allows are those of an angle,
// as far as the formula can tell.
void Angles::lower_free(Query& query, Variable t) {
  const Formula both = query.assumption && query.formula;
  const Rational unit(1, unit_of(t, both).denominator());
  const auto [cosine, sine] = named_point(t, unit, query);
  const Point point{Polynomial(cosine), Polynomial(sine)};
  const auto compared = [&](Relation relation, const Rational& multiple) {
    return Formula::atom(Polynomial(t) * multiple.denominator() - Polynomial(pi()) * multiple.numerator(), relation);
  };
  std::vector<Formula> links{is_on_circle(cosine, sine)};
  const std::vector<Rational> thresholds = thresholds_of(t, both);
  for (std::size_t i = 0; i < thresholds.size(); ++i) {
    const Rational& high = thresholds[i];
    links.push_back(implication(compared(Relation::equal, high), on_arc(point, {high, high, true, true}, unit)));
    if (i == 0) continue;
    const Rational& low = thresholds[i - 1];
    links.push_back(implication(compared(Relation::greater, low) && compared(Relation::less, high),
                                on_arc(point, {low, high}, unit)));
  }
  query.formula = on_circle(query.formula, t, unit, cosine, sine);
  query.assumption = on_circle(query.assumption, t, unit, cosine, sine) && Formula::all_of(std::move(links));
  thresholds.empty() ? void(std::erase(query.free_variables, t)) : query.angles.push_back(t);
}

// The point w at the angle pi/n is the one with w^n = -1 whose powers 1, 2, 4, ... below n lie in the upper half-plane.
Formula Angles::with_constants(const Formula& formula) {
  std::map<Integer, std::pair<Variable, Variable>> roots;
  std::vector<Formula> parts;
  std::vector<Variable> bound;
  ExpansionBudget& budget = builder_.budget;
  const Formula body = with_points(formula, [&](const Angle& angle) {
    const Integer& n = angle.of_pi.denominator();
    if (!roots.contains(n)) {
      const Variable cosine = symbols_.helper_variable("cos"), sine = symbols_.helper_variable("sin");
      roots.emplace(n, std::pair(cosine, sine));
      bound.insert(bound.end(), {cosine, sine});
      parts.insert(parts.end(), {is_on_circle(cosine, sine),
                                 Formula::atom(multiple_angle(cosine, sine, n, budget).first + 1, Relation::equal)});
      for (Integer k = 1; k < n; k *= 2)
        parts.push_back(Formula::atom(multiple_angle(cosine, sine, k, budget).second, Relation::greater));
    }
    const auto [c, s] = multiple_angle(roots.at(n).first, roots.at(n).second, angle.of_pi.numerator(), budget);
    return Point{c, s};
  });
  return Formula::exists(std::move(bound), Formula::all_of(std::move(parts)) && body);
}

Query Angles::lowered(Query query, bool has_angle, const std::vector<Variable>& optimised) {
  if (!has_angle && !pi_) return query;
  if (has_angle) {
    std::vector<Variable> moving;
    std::ranges::copy_if(optimised, std::back_inserter(moving),
                         [&](Variable t) { return is_angle_in(t, query.formula && query.assumption); });
    if (!moving.empty()) lower_optimised(query, moving);
    for (const Variable t : std::vector(query.free_variables)) {
      if (is_angle_in(t, query.formula && query.assumption)) lower_free(query, t);
    }
    const auto with_number = [&](const Formula& formula) {
      return map_atoms(with_constants(formula), [&](const Formula& atom) {
        Polynomial p = atom.polynomial();
        for (const Variable x : atom.polynomial().variables()) p = is_pi(x) ? p.substituted(x, Polynomial(pi())) : p;
        return Formula::atom(p, atom.relation());
      });
    };
    query.formula = with_number(query.formula);
    query.assumption = with_number(query.assumption);
    std::erase_if(query.free_variables, [&](Variable x) { return is_pi(x); });
  }
  if (pi_ && (occurs_free(*pi_, query.formula) || occurs_free(*pi_, query.assumption))) query.pi = pi_;
  return query;
}

}  // namespace thom
