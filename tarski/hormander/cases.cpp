#include "tarski/hormander/cases.hpp"

#include <algorithm>

#include "runtime/effort.hpp"
#include "tarski/simplify/simplify.hpp"

namespace thom {
namespace {

void take_next_sign(SignPath::Choice& choice) {
  choice.sign = *std::ranges::find_if(all_signs, [&](Sign sign) { return admits(choice.untried, sign); });
  choice.untried = choice.untried & ~only(choice.sign);
}

}  // namespace

std::optional<Sign> SignPath::find(const Polynomial& p) const {
  charge(20 + 5 * std::ssize(choices_));
  const auto found = std::ranges::find(choices_, p, &Choice::polynomial);
  return found == choices_.end() ? std::nullopt : std::optional(found->sign);
}

Sign SignPath::choose(const Polynomial& p, Relation signs) {
  if (signs == Relation::never) throw ContradictorySigns();
  choices_.push_back({p, Sign::zero, signs});
  take_next_sign(choices_.back());
  return choices_.back().sign;
}

bool SignPath::advance() {
  while (!choices_.empty() && choices_.back().untried == Relation::never) choices_.pop_back();
  if (choices_.empty()) return false;
  take_next_sign(choices_.back());
  return true;
}

Relation SignPath::signs_on_line(const Polynomial& p, SignTableMaker& tables,
                                 const std::function<bool(const Polynomial&)>& is_relevant) const {
  std::vector<Polynomial> polynomials;
  std::vector<Sign> chosen;
  for (const Choice& choice : choices_) {
    if (!is_relevant(choice.polynomial)) continue;
    polynomials.push_back(choice.polynomial);
    chosen.push_back(choice.sign);
  }
  polynomials.push_back(p);
  const SignTable table = tables.table(polynomials);
  Relation signs = Relation::never;
  for (std::size_t cell = 0; cell < table.back().size(); ++cell) {
    std::size_t agreeing = 0;
    while (agreeing < chosen.size() && table[agreeing][cell] == chosen[agreeing]) ++agreeing;
    if (agreeing == chosen.size()) signs = signs | only(table.back()[cell]);
  }
  return signs;
}

ParameterCases::ParameterCases(RemainderCache& cache, const std::function<std::size_t(const SignOracle&)>& computation)
    : cache_(cache) {
  do {
    try {
      const std::size_t result = computation([this](const Polynomial& p) { return sign(p); });
      leaves_.push_back({path_.choices(), result});
    } catch (const ContradictorySigns&) {
      charge(10 * microsecond);  // the case is empty, so any result is right in it
    }
  } while (path_.advance());
}

Sign ParameterCases::sign(const Polynomial& p) {
  return cache_.factorisation(p).sign([this](const Polynomial& part) { return sign_of_factor(part); });
}

// An equation with a constant leading coefficient reduces p, in the lexicographic order of terms.
Sign ParameterCases::sign_of_factor(const Polynomial& p) {
  if (const auto known = path_.find(p)) return *known;
  for (const SignPath::Choice& choice : path_.choices()) {
    const Polynomial& equation = choice.polynomial;
    const Variable y = equation.main_variable();
    if (choice.sign != Sign::zero || p.degree(y) < equation.degree(y)) continue;
    if (equation.leading_coefficient(y).is_constant()) return sign(cache_.remainder(p, equation, y));
  }
  return path_.choose(p, possible_signs(p));
}

Relation ParameterCases::possible_signs(const Polynomial& p) {
  if (p.variables().size() == 1) {
    const SignOracle sign_of_number = [](const Polynomial& c) { return c.constant_term().sign(); };
    SignTableMaker& tables =
        axes_.try_emplace(p.main_variable(), p.main_variable(), sign_of_number, cache_).first->second;
    return path_.signs_on_line(p, tables, [&](const Polynomial& other) { return other.variables() == p.variables(); });
  }
  std::vector<Formula> chosen;
  for (const SignPath::Choice& choice : path_.choices()) {
    chosen.push_back(Formula::atom(choice.polynomial, only(choice.sign)));
  }
  const Formula context = Formula::all_of(std::move(chosen));
  Relation signs = Relation::never;
  for (const Sign sign : all_signs) {
    if (!simplify(Formula::atom(p, only(sign)), context).is_false()) signs = signs | only(sign);
  }
  return signs;
}

Formula ParameterCases::condition(std::size_t result) const { return condition(leaves_, 0, result); }

// The leaves share their choices before this depth. Branches with the same condition become one.
Formula ParameterCases::condition(std::span<const Leaf> leaves, std::size_t depth, std::size_t result) {
  if (leaves.empty()) throw std::logic_error("every case of the parameters is contradictory");
  if (leaves.size() == 1) return Formula::constant(leaves[0].result == result);
  const Polynomial& p = leaves[0].choices[depth].polynomial;
  std::vector<std::pair<Formula, Relation>> branches;
  while (!leaves.empty()) {
    const Sign sign = leaves[0].choices[depth].sign;
    const auto end =
        std::ranges::partition_point(leaves, [&](const Leaf& leaf) { return leaf.choices[depth].sign == sign; });
    const Formula below = condition({leaves.begin(), end}, depth + 1, result);
    leaves = {end, leaves.end()};
    auto same = std::ranges::find(branches, below, &std::pair<Formula, Relation>::first);
    if (same == branches.end()) same = branches.insert(same, {below, Relation::never});
    same->second = same->second | only(sign);
  }
  if (branches.size() == 1) return branches[0].first;
  std::vector<Formula> parts;
  parts.reserve(branches.size());
  for (const auto& [below, signs] : branches) parts.push_back(Formula::atom(p, signs) && below);
  return Formula::any_of(std::move(parts));
}

}  // namespace thom
