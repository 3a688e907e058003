#include "tarski/search/portfolio.hpp"

namespace thom::search {

Decision first_answer(std::span<const Method> methods, const SearchOptions& options) {
  std::vector<std::optional<Conclusion>> conclusions(methods.size());
  std::vector<Attempt> attempts;
  for (std::size_t i = 0; i < methods.size(); ++i) {
    const auto run = [&, i] {
      if (options.progress) options.progress("searching: " + methods[i].name);
      conclusions[i] = methods[i].run();
      return conclusions[i].has_value();
    };
    attempts.push_back({methods[i].name, run, methods[i].share, methods[i].delay});
  }
  RaceResult result = race(attempts, options.jobs);
  const std::size_t winner = result.winner.value();
  return {std::move(conclusions[winner]->answer), methods[winner].name, std::move(result.records)};
}

}  // namespace thom::search
