#include "projection/block/resultant_chain.hpp"

#include <algorithm>
#include <tuple>

#include "projection/subresultants.hpp"

namespace thom {

bool ResultantChain::counts_solutions() const {
  return std::ranges::all_of(steps, [](const Step& step) {
    return step.equations.size() > 1 || (step.equations.size() == 1 && step.equations[0].degree(step.unknown) == 1);
  });
}

std::optional<ResultantChain> resultant_chain(std::vector<Polynomial> equations, std::span<const Variable> unknowns) {
  ResultantChain chain{{}, std::move(equations)};
  for (std::size_t i = unknowns.size(); i-- > 0;) {
    const Variable x = unknowns[i];
    std::vector<Polynomial> own, others;
    for (const Polynomial& p : chain.remaining) (p.contains(x) ? own : others).push_back(p);
    std::ranges::stable_sort(own, {}, [&](const Polynomial& p) {
      return std::tuple(p.degree(x), p.leading_coefficient(x).total_degree(), p.total_degree(), p.term_count());
    });
    for (std::size_t j = 1; j < own.size(); ++j) {
      others.push_back(resultant(own.front(), own[j], x).primitive());
      if (others.back().is_zero()) return std::nullopt;
    }
    chain.steps.push_back({x, std::move(own)});
    chain.remaining = std::move(others);
  }
  return chain;
}

std::optional<Polynomial> eliminant(std::vector<Polynomial> equations, std::span<const Variable> unknowns) {
  const std::optional<ResultantChain> chain = resultant_chain(std::move(equations), unknowns);
  if (!chain || chain->remaining.size() != 1) return std::nullopt;
  return chain->remaining.front();
}

}  // namespace thom
