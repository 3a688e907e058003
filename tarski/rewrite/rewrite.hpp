#pragma once

#include "tarski/rewrite/rule.hpp"

namespace thom {

// An equivalent formula, under the assumption, with the quantifiers pushed inwards and those eliminated that the
// rules of the set can treat. The others remain.
//
// With `exceptions` the result is generic: the cases in which a polynomial in the free variables alone is zero are left
// out. Its irreducible factors are added to the list unless they are there, and the result is right where none is zero.
Formula rewrite(const Formula& formula, const Formula& assumption, RuleSet rule_set,
                std::vector<Polynomial>* exceptions = nullptr);

// The same with a choice of rules.
Formula rewrite(const Formula& formula, const Formula& assumption, std::span<const Rule> rules,
                std::vector<Polynomial>* exceptions = nullptr);

// With RuleSet::structure, but nothing unless one of that set's own rules fires. Safe rewriting breaks symmetries, so
// give it the formula as the user wrote it.
std::optional<Formula> rewrite_by_structure(const Formula& formula, const Formula& assumption,
                                            std::vector<Polynomial>* exceptions = nullptr);

}  // namespace thom
