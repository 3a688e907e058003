#include "api/thom.hpp"

#include "api/request.hpp"

namespace thom {
inline namespace v0 {

using Kind = Question::Kind;

struct Solver::State {
  Cache cache;

  Result ask(const Request& request) {
    return serve(request, [&](Job& job) { return job.run(cache); }).value();
  }
};

Solver::Solver(std::string database) : state_(new State{Cache(std::move(database))}) {}

Solver::~Solver() = default;

Result Solver::qe(std::string_view input, const Options& options) {
  return state_->ask({Kind::qe, input, {}, {}, options});
}

Result Solver::solve(std::string_view input, const Options& options) {
  return state_->ask({Kind::solve, input, {}, {}, options});
}

Result Solver::prove(std::string_view input, const Options& options) {
  return state_->ask({Kind::prove, input, {}, {}, options});
}

Result Solver::equiv(std::string_view first, std::string_view second, const Options& options) {
  return state_->ask({Kind::equiv, first, second, {}, options});
}

Result Solver::minimize(std::string_view term, std::string_view input, const std::vector<std::string>& parameters,
                        const Options& options) {
  return state_->ask({Kind::minimize, input, term, parameters, options});
}

Result Solver::maximize(std::string_view term, std::string_view input, const std::vector<std::string>& parameters,
                        const Options& options) {
  return state_->ask({Kind::maximize, input, term, parameters, options});
}

const char* version() { return THOM_VERSION; }

}  // namespace v0
}  // namespace thom
