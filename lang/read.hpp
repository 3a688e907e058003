// Reading the formula language, SMT-LIB, and QEPCAD's and Mathematica's input. Call these under on_large_stack(); they
// throw InputError.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lang/query.hpp"
#include "lang/source.hpp"
#include "lang/symbols.hpp"

namespace thom {

enum class Syntax { automatic, thom, smtlib, qepcad, mathematica };

// Goes by content. Never gives `automatic`.
Syntax detect_syntax(const Source& source);

// Whether this is SMT-LIB with a command that asks something, such as check-sat or get-qe.
bool is_smtlib_script(const Source& source);

// How the reading of one statement went.
struct Supervised {
  double seconds = 0;
  std::exception_ptr error;  // a limit of the caller's that ended it
};

struct ReadingOptions {
  Syntax syntax = Syntax::automatic;
  // In the formula language. Each query is under them, and they see the definitions that it sees.
  std::vector<Source> assumptions;
  // Runs the reading of one statement, or of all input in another syntax. Errors other than limits pass through.
  std::function<Supervised(const std::function<void()>&)> supervise = [](const std::function<void()>& read) {
    read();
    return Supervised();
  };
  // For the parts of one question, which goes through Reader::with_angles_lowered() once it is whole.
  bool defers_angles = false;
};

// The statements of a text in the formula language, each with its place.
std::vector<Source> split_statements(const Source& source);

// In all that one reader reads, the same name is the same free variable, whatever the syntax. The formula
// language's `let` and `assume` stay in force for later calls; a call that throws adds none of them.
class Reader {
 public:
  Reader();
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  // The queries of a file, each with its own error. It throws if there are none, or if the fault is not in a statement.
  QueryList each_query(const Source& source, const ReadingOptions& options = {});
  // The same, but any error is thrown.
  std::vector<Query> queries(const Source& source, const ReadingOptions& options = {});
  // The same for input that must hold exactly one.
  Query query(const Source& source, const ReadingOptions& options = {});
  Query query(const Source& source, Syntax syntax) { return query(source, ReadingOptions{syntax}); }
  // A line at the prompt, in the formula language. It may hold no query.
  std::vector<Query> statements(const Source& source, const ReadingOptions& options = {});

  // At the prompt: what is read next is no part of the last question, and may use all definitions without a warning.
  void begin_question();

  // Lets the name stand for a formula over this reader's variables. Other definitions have no effect on it.
  void define(const std::string& name, const Formula& formula);

  // A polynomial in the formula language, as numerator / denominator with a positive denominator.
  // `p = q` stands for p - q.
  struct ScaledPolynomial {
    Polynomial numerator;
    Integer denominator;
  };
  ScaledPolynomial polynomial(const Source& source);

  // The formula `value = term`, for any term of the formula language; it is false where the term is undefined.
  struct Equation {
    Formula formula;
    std::vector<Variable> variables;  // of the term
  };
  Equation equation(Variable value, const Source& term);

  // Of the angles, those among the variables that are optimised over are seen only through their sines and cosines.
  Query with_angles_lowered(Query query, const std::vector<Variable>& optimised = {});

  Symbols& symbols();
  const Symbols& symbols() const;

  // The warnings since the last call, each "file:line:column: cause".
  std::vector<std::string> take_warnings();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thom
