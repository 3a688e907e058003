// Solved forms in a Record.
#pragma once

#include "db/record.hpp"
#include "lang/solved_form.hpp"

namespace thom {

void append_solved_form(Record& record, const SolvedForm& form);

// Reads a record from left to right. Throws DamagedRecord where it runs out, or has another form.
class RecordReader {
 public:
  explicit RecordReader(const Record& record) : record_(record) {}

  Formula formula();
  long number();
  SolvedForm solved_form();
  bool is_at_end() const { return formulas_ == record_.formulas.size() && numbers_ == record_.numbers.size(); }

 private:
  Polynomial polynomial();
  ExplicitTerm term(Variable unknown, int depth);

  const Record& record_;
  std::size_t formulas_ = 0, numbers_ = 0;
};

}  // namespace thom
