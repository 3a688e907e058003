// Hörmander's method ("The analysis of linear partial differential operators II", appendix A.2). It isolates no root
// and lifts no sample, which makes it an independent check on the other engines. It suits small problems only.
#pragma once

#include <vector>

#include "lang/formula.hpp"
#include "tarski/hormander/sign_table.hpp"

namespace thom {

// An equivalent formula without quantifiers.
Formula eliminate_by_sign_tables(const Formula& formula);

struct SignTableCase {
  Formula condition;  // on the other variables; with more than one of them, it may be unsatisfiable
  SignTable table;
};

// The table of the polynomials in x, for disjoint cases that cover all values of the other variables.
std::vector<SignTableCase> sign_tables(const std::vector<Polynomial>& polynomials, Variable x);

}  // namespace thom
