// thom: quantifier elimination over the real numbers. Text in, answer out.
//
//   thom::Solver solver;
//   std::cout << solver.qe("exists x. x^2 + b*x + c = 0").text;
//
// Input is the formula language, SMT-LIB or QEPCAD's format, and holds one query. A query that is not in the cache
// runs in a child process, so that a limit or a fault ends that query and nothing else. Threads may share a Solver.
// After a fork(), the child must neither use nor destroy a Solver of its parent's.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)

namespace thom {
inline namespace v0 {

// A variable's value, or the bound of an optimum.
struct Value {
  std::string name;
  std::string text;  // exact: a fraction, or a decimal with its polynomial and Thom code
  double approximation;
};

class Error : public std::runtime_error {
 public:
  enum class Cause { bad_input, bad_usage, timeout, memout, interrupted, fault };

  Error(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

const char* version();

}  // namespace v0

inline namespace v1 {

// As on the command line.
struct Options {
  std::string from = "auto";
  std::string assume;
  std::string engine = "auto";
  std::string projection = "auto";
  std::vector<std::string> order;
  double timeout = 0;  // in seconds; 0 for none
  long memory = 0;     // in MB; 0 for most of the RAM
  int jobs = 0;        // 0 for all cores
  bool cache = true;

  const std::atomic<bool>* cancel = nullptr;  // set it from any thread, or a signal handler, to end the query

  bool generic = false;  // for qe(), reduce() and count(): the answer need not hold where Result::except does
  bool witness = false;  // also the variables of a leading quantifier, or where an optimum with parameters is taken
  int digits = -1;       // after the point of a decimal; negative for the default
  std::function<void(std::string_view)> progress;  // told now and then what a long query is doing, on some thread
};

// The index-th real root, from 1 and rising, of an irreducible polynomial. Its coefficients are decimal integers, the
// constant first, so the fraction p/q has -p and q.
struct ExactValue {
  std::string name;
  std::vector<std::string> coefficients;
  long index;
};

// Where the parameters give this number of distinct solutions.
struct Count {
  std::optional<long> solutions;  // none for infinitely many
  std::string text, smtlib;
};

struct Result {
  std::string text;  // as the command line prints it
  std::string json;  // as with --to json
  std::string smtlib, latex, sympy, mathematica;
  // "true" or "false", which for solve() tells whether there is a solution; "conditional" where that depends on
  // free variables or parameters; for an optimum "attained", "approached", "unbounded" or "infeasible".
  std::string verdict;
  std::vector<Value> point;  // the solution, the counterexample, or an optimum's bound and then its place
  std::vector<std::string> warnings;
  bool cached = false;
  bool provisional = false;             // right, but a limit ended the search for a shorter answer
  std::string except, except_smtlib;    // of a generic answer: where it may be wrong, which may be "false"
  std::vector<Count> counts;            // of count(), rising
  std::vector<ExactValue> exact_point;  // the same numbers as `point`
};

// Each question throws Error if it gets no answer.
class Solver {
 public:
  // Answers are kept in this file; by default in the one that the command line uses.
  explicit Solver(std::string database = "");
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  Result qe(std::string_view input, const Options& options = {});
  Result solve(std::string_view input, const Options& options = {});
  Result prove(std::string_view input, const Options& options = {});
  Result equiv(std::string_view first, std::string_view second, const Options& options = {});
  // Over the free variables that are not parameters.
  Result minimize(std::string_view term, std::string_view input, const std::vector<std::string>& parameters = {},
                  const Options& options = {});
  Result maximize(std::string_view term, std::string_view input, const std::vector<std::string>& parameters = {},
                  const Options& options = {});
  // The solutions in these variables, by default in all that are free. The others are parameters.
  Result count(std::string_view input, const std::vector<std::string>& variables = {}, const Options& options = {});
  // The solution set, solved for these variables in their order; by default for all that are free.
  Result reduce(std::string_view input, const std::vector<std::string>& variables = {}, const Options& options = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace v1
}  // namespace thom

#pragma GCC visibility pop
