// Seeded formulas with the degeneracies that projection methods must treat apart. The special values of the parameters
// are hidden: no atom names them.
#pragma once

#include "lang/formula.hpp"
#include "tests/projection/dice.hpp"

namespace thom {

class DegenerateFormulas {
 public:
  explicit DegenerateFormulas(unsigned seed) : dice_(seed) {}

  // Two linear forms in the lowest variables vanish together on a point or a line. Over that variety, a polynomial in
  // the next variable y is nullified, and it is the discriminant or the resultant of polynomials in the last variable
  // x.
  Formula nullifying() {
    const long base = dice_.between(2, 3);
    const Polynomial y(variable_at(base)), x(variable_at(base + 1));
    const Polynomial u = form(0, base), v = form(1, base);
    const Polynomial nullified = one_of({u * y + v, u * (y - 1) + v * y, u * y * y + v, u * y + v * v});
    const Polynomial centre = one_of({0, 1, y});
    const Polynomial shifted = x - centre;
    const Formula meeting = dice_.between(0, 1) == 0
                                ? atom(shifted * shifted - nullified)
                                : Formula::all_of({atom(shifted), atom(shifted * one_of({1, x}) + nullified)});
    const Formula body = meeting && atom(one_of({x, x - y, x + y - 1, y, x * y - 1}));
    Formula formula = Formula::exists({variable_at(base + 1)}, body);
    for (long i = base, free = dice_.between(1, 2); i >= free; --i) {
      formula = Formula::exists({variable_at(i)}, dice_.between(0, 2) == 0 ? !formula : formula);
    }
    return formula;
  }

  // Two equations in two unknowns, with up to two side conditions and one or two parameters. Where a form in the
  // parameters is zero, solutions merge, escape to infinity, or fill a curve; some are multiple for all parameters.
  Formula system() {
    const long parameters = dice_.between(1, 2);
    const Polynomial y(variable_at(parameters + 1));
    const Polynomial x = Polynomial(variable_at(parameters)) + dice_.between(0, 1) * y;
    const Polynomial u = form(0, parameters), v = form(parameters - 1, parameters), line = y - one_of({0, 1, x, v});
    const std::pair<Polynomial, Polynomial> pairs[] = {
        {x * x - u, y * y - v},                   // merging
        {x * x + y * y - u, line},                // tangent
        {(x - u) * (x - u), y * y - v},           // always double
        {x * x - u * u, line * line - x + u},     // crossing
        {u * x - 1, y * y - x * v},               // escaping
        {x * y - 1, u * y * y + y - v},           // escaping along an asymptote
        {x * y - u, x * line - v},                // a line where u and v vanish
        {u * (x - 1), x * x + y * y - v},         // a circle where u vanishes
        {line * x + u, line * (y + 1) + u * v},   // a common factor where u vanishes
        {x * x + line * line + u * u, x * line},  // real only where u vanishes
    };
    const auto& [f, g] = pairs[dice_.between(0, std::ssize(pairs) - 1)];
    const Polynomial mixed = g + dice_.between(-1, 1) * f;
    Formula body = Formula::atom(f, Relation::equal) && Formula::atom(mixed, Relation::equal);
    for (long conditions = dice_.between(0, 2); conditions > 0; --conditions) {
      body = body && atom(one_of({x, y, x - y, y - 1, x - u, x * y - v}));
    }
    return Formula::exists({variable_at(parameters), variable_at(parameters + 1)}, body);
  }

 private:
  Polynomial one_of(std::initializer_list<Polynomial> choices) {
    return choices.begin()[dice_.between(0, std::ssize(choices) - 1)];
  }

  Formula atom(const Polynomial& p) {
    return Formula::atom(p, dice_.between(0, 2) == 0 ? Relation::equal : static_cast<Relation>(dice_.between(1, 6)));
  }

  // A linear form in the variables from `first` to below `end`, which contains the first.
  Polynomial form(long first, long end) {
    Polynomial sum = Polynomial(variable_at(first)) + dice_.between(-1, 1);
    for (long i = first + 1; i < end; ++i) sum += dice_.between(-1, 1) * Polynomial(variable_at(i));
    return sum;
  }

  Dice dice_;
};

}  // namespace thom
