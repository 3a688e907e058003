#pragma once

#include "tarski/simplify/context.hpp"

namespace thom {

// simplify() for repeated use: it remembers factorisations between calls.
class Simplifier {
 public:
  Formula operator()(const Formula& formula, const Formula& assumption = {});
  // The signs that p can have where the assumption holds, as far as cheap reasoning shows.
  Relation signs_of(const Polynomial& p, const Formula& assumption);
  const Factorisation& factorisation(const Polynomial& p) { return shapes_.factorisation(p); }

 private:
  Shapes shapes_;
};

}  // namespace thom
