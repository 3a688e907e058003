// One problem of a dialogue, and the answers and displays that can be asked of it.
#pragma once

#include "api/job.hpp"
#include "api/qepcad/cells.hpp"

namespace thom {

// As QEPCAD's clients expect it: TRUE and FALSE, which QEPCAD would not read, and the names that were sent.
std::string as_qepcad_answers(const Formula& answer, const Query& query, const Symbols& symbols);

// Each function throws Error where a limit is reached.
class QepcadProblem {
 public:
  // The text is a header, a formula, and the commands that change the question. The settings and the cache must outlive
  // the problem. Throws InputError.
  QepcadProblem(const Source& text, const Settings& settings, Cache& cache);

  // In comparisons of polynomials (T), with `_root_` if that is shorter (E), or as cylinders (G).
  std::string solution(char kind);
  // The reply to d-true-cells and its like; nothing for a display that thom lacks.
  std::optional<std::string> display(std::string_view command, const CellIndex& index,
                                     const std::vector<std::string>& variables);
  // False if there is no such cell.
  bool set_truth(const CellIndex& index, bool truth);

  std::string statistics;

 private:
  const Formula& answer();
  QepcadSpace space();
  std::string in_worker(const std::function<std::string()>& task) const;
  std::string witnesses(const std::vector<std::string>& variables);

  const Settings& settings_;
  Cache& cache_;
  Reader reader_;
  Query query_;
  std::optional<Formula> answer_;
  std::vector<std::pair<CellIndex, bool>> edits_;
};

}  // namespace thom
