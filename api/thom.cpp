#include "api/thom.hpp"

#include "api/request.hpp"

namespace thom {

const char* v0::version() { return THOM_VERSION; }

inline namespace v1 {

struct Solver::State {
  Cache cache;

  Result ask(const Request& request) {
    return serve(request, [&](Job& job) { return job.run(cache); }).value();
  }
};

Solver::Solver(std::string database) : state_(new State{Cache(std::move(database))}) {}

Solver::~Solver() {
  const Turn turn;
  state_->cache.close();
}

Result Solver::qe(std::string_view input, const Options& options) {
  return state_->ask({Question::Kind::qe, input, {}, {}, options});
}

Result Solver::solve(std::string_view input, const Options& options) {
  return state_->ask({Question::Kind::solve, input, {}, {}, options});
}

Result Solver::prove(std::string_view input, const Options& options) {
  return state_->ask({Question::Kind::prove, input, {}, {}, options});
}

Result Solver::equiv(std::string_view first, std::string_view second, const Options& options) {
  return state_->ask({Question::Kind::equiv, first, second, {}, options});
}

Result Solver::minimize(std::string_view term, std::string_view input, const std::vector<std::string>& parameters,
                        const Options& options) {
  return state_->ask({Question::Kind::minimize, input, term, parameters, options});
}

Result Solver::maximize(std::string_view term, std::string_view input, const std::vector<std::string>& parameters,
                        const Options& options) {
  return state_->ask({Question::Kind::maximize, input, term, parameters, options});
}

Result Solver::count(std::string_view input, const std::vector<std::string>& variables, const Options& options) {
  return state_->ask({Question::Kind::count, input, {}, variables, options});
}

Result Solver::reduce(std::string_view input, const std::vector<std::string>& variables, const Options& options) {
  return state_->ask({Question::Kind::reduce, input, {}, variables, options});
}

}  // namespace v1
}  // namespace thom
