#pragma once

#include <map>
#include <set>
#include <vector>

#include "lang/formula.hpp"

namespace thom::search {

// value = left * right
struct Product {
  Variable value, left, right;
};

// A linear formula in which new variables stand for the nonlinear monomials.
struct Abstraction {
  Formula formula;
  std::vector<Product> products;  // each after its factors
};

// Where a monomial has one of the `preferred` variables, that is its left factor.
Abstraction abstract_products(const Formula& formula, const std::set<Variable>& preferred = {});

// Few variables that make the formula linear once they have values, with `favoured` ones taken first.
std::set<Variable> linearising_variables(const Formula& formula, const std::set<Variable>& favoured = {});

// left = value implies that the product is value * right.
Formula product_at(const Product& product, const Rational& value);

}  // namespace thom::search
