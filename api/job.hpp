// The path of a question: canonical form, cache, worker, answer. Use it on a large stack.
#pragma once

#include <optional>

#include "api/cache.hpp"
#include "api/output/answer.hpp"
#include "api/system/stopwatch.hpp"
#include "db/canonical.hpp"

namespace thom {

class Job {
 public:
  // The arguments must outlive the job.
  Job(const Question& question, const Symbols& symbols, const Settings& settings);

  // The steps below in turn, with the cache if the settings allow it. Throws Error.
  Answer run(Cache& cache);

  std::optional<Answer> recall(Cache& cache);
  Answer compute_in_worker();
  QueryRow row_for(const Answer& answer);

 private:
  const CanonicalForm& canonical();
  std::string key();
  void note_time(const char* phase, double seconds);
  Answer finish(Record record, std::string engine, bool cached);

  const Question& question_;
  const Symbols& symbols_;
  const Settings& settings_;
  std::vector<Variable> order_;
  std::optional<CanonicalForm> canonical_;
  Stopwatch stopwatch_;
  std::string statistics_;
};

}  // namespace thom
