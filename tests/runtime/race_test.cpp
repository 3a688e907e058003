#include "runtime/race.hpp"

#include <gtest/gtest.h>

#include <atomic>

#include "runtime/check.hpp"
#include "runtime/journal.hpp"
#include "runtime/trace.hpp"
#include "runtime/tuning.hpp"

namespace thom {
namespace {

int work_for(Work total) {
  for (Work done = 0; done < total; done += 100 * microsecond) charge(100 * microsecond);
  return static_cast<int>(total / millisecond);
}

TEST(Effort, AnOuterLimitPassesThroughAnInnerOne) {
  const auto inner_finishes = [](Work limit) {
    return within(limit, [] { return work_for(2 * millisecond); }).has_value();
  };
  EXPECT_EQ(within(10 * millisecond, [&] { return inner_finishes(millisecond); }), false);
  EXPECT_EQ(within(millisecond, [&] { return inner_finishes(10 * millisecond); }), std::nullopt);
}

TEST(Race, TheLeastWorkWinsAndEndlessAttemptsAreStopped) {
  const std::vector<Attempt<int>> attempts{{"endless", [] { return work_for(unlimited_work); }},
                                           {"retires", [] { return std::nullopt; }},
                                           {"slow", [] { return work_for(90 * millisecond); }},
                                           {"quick", [] { return work_for(30 * millisecond); }}};
  const Winner<int> winner = race(attempts, 1).value();
  EXPECT_EQ(winner.name, "quick");
  EXPECT_EQ(winner.value, 30);
  EXPECT_LE(race(attempts, 3).value().value, 90);
  EXPECT_FALSE(finishes_within(20 * millisecond, [&] { race(attempts, 1); }));
}

TEST(Race, TheCallerPaysForTheLastSlices) {
  const Work before = effort_spent();
  const auto retire = [] { return work_for(millisecond / 2), std::nullopt; };
  race<int>({{"retires", retire}, {"wins", [] { return work_for(7 * millisecond); }}}, 1);
  EXPECT_EQ(effort_spent() - before, 7 * millisecond + millisecond / 2);
}

TEST(Race, AnErrorReachesTheCaller) {
  std::atomic<std::size_t> sum = 0;
  parallel_for(100, 3, [&](std::size_t index, int) { sum += index; });
  EXPECT_EQ(sum, 4950);
  EXPECT_THROW(parallel_for(100, 3, [](std::size_t index, int) { THOM_CHECK(index != 50); }), std::logic_error);
}

TEST(Journal, CanBeReadWhileAnAttemptRuns) {
  const Journal journal;
  std::string report;
  const auto count = [&] {
    note("order", variable_in_note(1) + " < " + variable_in_note(0));
    for (int i = 0; i < 3; ++i) tally("cells", 2);
    report = journal.report([](unsigned number) { return std::string(1, "ab"[number]); });
    return 0;
  };
  race<int>({{"retires", [] { return std::nullopt; }}, {"counts", count}}, 1);
  for (const char* line : {"retires: gave up", "counts: unfinished", "  order: b < a\n", "  cells: 6\n"}) {
    EXPECT_NE(report.find(line), std::string::npos) << report;
  }
  EXPECT_NE(journal.report().find("counts: done"), std::string::npos);
}

TEST(Audit, RunsOnlyWhenOnAndOffTheMeter) {
  const double before = tuned<"check.audits">();
  const auto audit = [] { THOM_AUDIT(work_for(5 * millisecond) == 0); };
  tune("check.audits", 0);
  EXPECT_NO_THROW(audit());
  tune("check.audits", 1);
  const Work spent = effort_spent();
  EXPECT_THROW(finishes_within(millisecond, audit), std::logic_error);
  EXPECT_EQ(effort_spent(), spent);
  tune("check.audits", before);
}

TEST(Tuning, RefusesUnknownRowsAndValuesOutOfRange) {
  EXPECT_THROW(tune("no.such_row", 1), std::invalid_argument);
  EXPECT_THROW(tune("route.safe.share", 0), std::invalid_argument);
  for (const TuningRow& row : tuning_table()) {
    EXPECT_TRUE(row.least <= row.default_value && row.default_value <= row.most) << row.name;
    EXPECT_EQ(&tuning_row(row.name), &row) << row.name << " stands twice";
  }
}

TEST(Trace, EvaluatesNothingWhileOff) {
  static std::string lines;
  set_trace_sink([](std::string_view line) { lines += line; });
  int evaluations = 0;
  const auto point = [&] { THOM_TRACE(cad, "level {}: {}", ++evaluations, std::vector{2, 3}); };
  point();
  enable_trace(TraceArea::cad);
  point();
  EXPECT_EQ(lines, "cad: level 1: [2, 3]");
}

}  // namespace
}  // namespace thom
