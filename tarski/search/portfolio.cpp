#include "tarski/search/portfolio.hpp"

namespace thom::search {

Decision first_answer(std::vector<Method> methods, const SearchOptions& options) {
  if (options.progress) {
    for (Method& method : methods) {
      method.run = [&options, name = method.name, run = std::move(method.run)] {
        options.progress("searching: " + name);
        return run();
      };
    }
  }
  Winner<Conclusion> winner = race(methods, options.jobs).value();
  return {std::move(winner.value.model), std::move(winner.name)};
}

}  // namespace thom::search
