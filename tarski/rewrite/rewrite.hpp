#pragma once

#include "tarski/rewrite/rule.hpp"

namespace thom {

// An equivalent formula, under the assumption, with the quantifiers pushed inwards and those eliminated that the
// rules of the set can treat. The others remain.
Formula rewrite(const Formula& formula, const Formula& assumption, RuleSet rule_set);

// The same with a choice of rules.
Formula rewrite(const Formula& formula, const Formula& assumption, std::span<const Rule> rules);

}  // namespace thom
