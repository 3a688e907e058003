// The path of a question: canonical form, cache, worker, answer. Use it on a large stack.
#pragma once

#include <optional>

#include "api/cache.hpp"
#include "api/output/answer.hpp"
#include "api/system/watch.hpp"
#include "db/canonical.hpp"

namespace thom {

// The limits of the settings hold on this thread for as long as the job lives, so also while its answer is written.
class Job {
 public:
  // The arguments must outlive the job.
  Job(const Question& question, const Symbols& symbols, const Settings& settings);

  // The steps below in turn, with the cache if the settings allow it. Throws Error.
  Answer run(Cache& cache);

  std::optional<Answer> recall(Cache& cache);
  Answer compute_in_worker() { return computed({}); }
  // None for a provisional answer, which would stand in the way of a better one.
  std::optional<QueryRow> row_for(const Answer& answer);

 private:
  const CanonicalForm& canonical();
  std::string key();
  Answer computed(std::function<void()> on_long_run);
  Answer finish(Record record, std::string engine, double seconds_to_compute);
  void note_time(const char* phase, double seconds);
  void report_statistics_so_far();

  const Question& question_;
  const Symbols& symbols_;
  const Settings& settings_;
  std::vector<Variable> order_;
  std::optional<CanonicalForm> canonical_;
  Watch watch_;
  std::string statistics_;
};

}  // namespace thom
