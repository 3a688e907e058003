// The classes of release 0.1's thom.hpp, for programs that were compiled against it. Options and Result have since
// grown, and so moved to another inline namespace.
#include "api/thom.hpp"

#pragma GCC visibility push(default)

namespace thom {
inline namespace v0 {

struct Options {
  std::string from, assume, engine, projection;
  std::vector<std::string> order;
  double timeout;
  long memory;
  int jobs;
  bool cache;
  const std::atomic<bool>* cancel;
};

struct Result {
  std::string text, json, smtlib, latex, sympy, mathematica, verdict;
  std::vector<Value> point;
  std::vector<std::string> warnings;
  bool cached;
};

class Solver {
 public:
  explicit Solver(std::string database);
  ~Solver();

  using Names = std::vector<std::string>;
  Result qe(std::string_view input, const Options& options);
  Result solve(std::string_view input, const Options& options);
  Result prove(std::string_view input, const Options& options);
  Result equiv(std::string_view first, std::string_view second, const Options& options);
  Result minimize(std::string_view term, std::string_view input, const Names& parameters, const Options& options);
  Result maximize(std::string_view term, std::string_view input, const Names& parameters, const Options& options);

 private:
  std::unique_ptr<v1::Solver> current_;
};

#pragma GCC visibility pop

namespace {

v1::Options widened(const Options& old) {
  return {old.from,    old.assume, old.engine, old.projection, old.order,
          old.timeout, old.memory, old.jobs,   old.cache,      old.cancel};
}

Result narrowed(const v1::Result& result) {
  return {result.text,        result.json,    result.smtlib, result.latex,    result.sympy,
          result.mathematica, result.verdict, result.point,  result.warnings, result.cached};
}

}  // namespace

Solver::Solver(std::string database) : current_(std::make_unique<v1::Solver>(std::move(database))) {}

Solver::~Solver() = default;

Result Solver::qe(std::string_view input, const Options& options) {
  return narrowed(current_->qe(input, widened(options)));
}

Result Solver::solve(std::string_view input, const Options& options) {
  return narrowed(current_->solve(input, widened(options)));
}

Result Solver::prove(std::string_view input, const Options& options) {
  return narrowed(current_->prove(input, widened(options)));
}

Result Solver::equiv(std::string_view first, std::string_view second, const Options& options) {
  return narrowed(current_->equiv(first, second, widened(options)));
}

Result Solver::minimize(std::string_view term, std::string_view input, const Names& parameters,
                        const Options& options) {
  return narrowed(current_->minimize(term, input, parameters, widened(options)));
}

Result Solver::maximize(std::string_view term, std::string_view input, const Names& parameters,
                        const Options& options) {
  return narrowed(current_->maximize(term, input, parameters, widened(options)));
}

}  // namespace v0
}  // namespace thom
