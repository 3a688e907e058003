// Reading the formula language, SMT-LIB and QEPCAD's input. Call these under on_large_stack(); they throw InputError.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "lang/query.hpp"
#include "lang/source.hpp"
#include "lang/symbols.hpp"

namespace thom {

enum class Syntax { automatic, thom, smtlib, qepcad };

// Goes by content. Never gives `automatic`.
Syntax detect_syntax(const Source& source);

// Whether this is SMT-LIB with a check-sat, check-sat-assuming, get-qe or apply.
bool is_smtlib_script(const Source& source);

// In all that one reader reads, the same name is the same free variable, whatever the syntax. The formula
// language's `let` and `assume` stay in force for later calls; a call that throws adds none of them.
class Reader {
 public:
  Reader();
  Reader(Reader&&) noexcept;
  Reader& operator=(Reader&&) noexcept;
  ~Reader();

  // The queries of a file; it is an error if there are none.
  std::vector<Query> queries(const Source& source, Syntax syntax = Syntax::automatic);
  // The same for input that must hold exactly one, such as --assume.
  Query query(const Source& source, Syntax syntax = Syntax::automatic);
  // A line at the prompt, in the formula language. It may hold no query.
  std::vector<Query> statements(const Source& source);

  // A polynomial in the formula language, as numerator / denominator with a positive denominator.
  // `p = q` stands for p - q.
  struct ScaledPolynomial {
    Polynomial numerator;
    Integer denominator;
  };
  ScaledPolynomial polynomial(const Source& source);

  // The formula `value = term`, for any term of the formula language; it is false where the term is undefined.
  Formula equation(Variable value, const Source& term);

  Symbols& symbols();
  const Symbols& symbols() const;

  // The warnings since the last call, each "file:line:column: cause".
  std::vector<std::string> take_warnings();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace thom
