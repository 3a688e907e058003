// Seeded formulas that favour what breaks decompositions: vanishing leading coefficients, fibres on which a
// polynomial vanishes, tangencies, irrational towers, and the symmetries that rewrite rules look for.
#pragma once

#include "lang/formula.hpp"
#include "tests/projection/dice.hpp"

namespace thom {

class RandomFormulas {
 public:
  explicit RandomFormulas(unsigned seed) : dice_(seed) {}

  Formula formula() {
    const long free = dice_.between(0, 8) / 3 + dice_.between(0, 5) / 4;
    is_linear_ = dice_.between(0, 7) == 0;
    used_.clear();
    return quantified(free, is_linear_ ? dice_.between(2, 4) : dice_.between(1, free >= 2 ? 2 : 3));
  }

  // An atom in the variables below `count`.
  Formula atom(long count) {
    constexpr long equation = bits_of(Relation::equal);
    return Formula::atom(polynomial(count),
                         static_cast<Relation>(dice_.between(0, 4) == 0 ? equation : dice_.between(1, 6)));
  }

 private:
  Formula quantified(long free, long bound) {
    const long own = dice_.between(0, 2) == 0 ? dice_.between(1, bound) : bound;
    std::vector<Variable> block;
    for (long i = 0; i < own; ++i) block.push_back(variable_at(free + i));
    Formula body = junction(free + own, own < bound ? dice_.between(0, 2) : dice_.between(1, is_linear_ ? 7 : 4));
    if (own < bound) {
      const Formula inner = quantified(free + own, bound - own);
      body = dice_.between(0, 1) == 0 ? body && inner : !body || inner;
    }
    const Formula result = Formula::exists(block, body);
    return dice_.between(0, 2) == 0 ? !result : result;
  }

  Formula junction(long count, long atoms) {
    if (atoms <= 1) return atoms == 0 ? Formula() : atom(count);
    const long left = dice_.between(1, atoms - 1);
    const Formula a = junction(count, left), b = junction(count, atoms - left);
    return dice_.between(0, 3) == 0 ? a || b : a && b;
  }

  Polynomial variable(long count) {
    return Polynomial(variable_at(std::max(dice_.between(0, count - 1), dice_.between(0, count - 1))));
  }

  Polynomial linear(long count) {
    if (count == 0) return dice_.between(-2, 2);
    Polynomial sum = variable(count);
    for (long terms = dice_.between(0, 2); terms > 0; --terms) {
      const Polynomial coefficient = dice_.between(-2, 2);
      sum += dice_.between(0, 1) == 0 ? coefficient : coefficient * variable(count);
    }
    return sum;
  }

  Polynomial polynomial(long count) {
    const Polynomial x(variable_at(count - 1)), y = variable(count), z = variable(count);
    const Polynomial a = linear(count - 1), b = linear(count - 1), c = linear(count), d = linear(count);
    const Polynomial small = dice_.between(-2, 3);
    const Polynomial earlier = used_.empty() ? c : used_[dice_.between(0, static_cast<long>(used_.size()) - 1)];
    const bool fits = earlier.is_constant() || index_of(earlier.main_variable()) < count;
    const Polynomial shapes[] = {c,
                                 y - small,
                                 a * x + b,
                                 a * x * x + b * x + small,
                                 a * x * x + b,
                                 y * y - small,
                                 x * x - a,
                                 c * c + d * d - small,
                                 c * c - d,
                                 c * d - small,
                                 c * d,
                                 x * x * x + a * x + b,
                                 y * z - x * x,
                                 y * y * y - z * z,
                                 fits ? earlier + c * c : c,
                                 fits ? earlier - small : d};
    return used_.emplace_back(shapes[dice_.between(0, is_linear_ ? 1 : std::size(shapes) - 1)]);
  }

  Dice dice_;
  bool is_linear_ = false;
  std::vector<Polynomial> used_;
};

}  // namespace thom
