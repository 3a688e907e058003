#include "api/system/worker.hpp"
#include "algebra/integer.hpp"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "api/output/json.hpp"
#include "api/system/watch.hpp"
#include "runtime/journal.hpp"

namespace thom {
namespace {

// The error that the task ends with. No process may be left of it.
Error error_of(const std::function<void()>& task, const Limits& limits = {}) {
  try {
    run_in_worker(
        [&](const ProgressSink& /*progress*/) {
          task();
          return Strings();
        },
        limits);
  } catch (const Error& error) {
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
    return error;
  }
  ADD_FAILURE() << "the task finished";
  return bad_usage("");
}

void wait_for_ever() {
  while (true) pause();
}

TEST(Worker, ReturnsStringsOfAnySize) {
  const Strings parts{"", std::string("a\0b", 3), std::string(3'000'000, 'x')};
  EXPECT_TRUE(run_in_worker([&](const ProgressSink& /*progress*/) { return Strings(parts); }, {}) == parts);
}

TEST(Worker, EndsAtTheTimeLimit) {
  EXPECT_EQ(error_of(wait_for_ever, {.seconds = 0.05}).cause(), Error::Cause::timeout);
}

TEST(Worker, CountsResidentMemoryOfItsOwn) {
  const std::string inherited(64 << 20, 'x');
  EXPECT_EQ(error_of(wait_for_ever, {.seconds = 0.1, .megabytes = 32}).cause(), Error::Cause::timeout);
  const auto hoard = [&] {
    const std::string copy = inherited + "y";
    while (!copy.empty()) pause();
  };
  EXPECT_EQ(error_of(hoard, {.seconds = 60, .megabytes = 32}).cause(), Error::Cause::memout);
}

TEST(Worker, ReportsItsPhaseAndCanBeCancelled) {
  std::atomic<bool> cancel = false;
  const auto task = [](const ProgressSink& progress) {
    progress("lifting");
    wait_for_ever();
    return Strings();
  };
  try {
    run_in_worker(task, {.seconds = 60, .cancel = &cancel},
                  [&](std::string_view phase) { cancel = phase == "lifting"; });
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.cause(), Error::Cause::interrupted);
  }
}

TEST(Worker, GivesItsJournalAndItsFallbackAtALimit) {
  const auto task = [](const ProgressSink& /*progress*/) {
    note("order", variable_in_note(0));
    for (const char* answer : {"long", "shorter"}) fall_back_on([=] { return Strings{answer}; });
    wait_for_ever();
    return Strings();
  };
  std::string statistics;
  const WorkerOutcome outcome = oversee_worker(task, {.seconds = 0.2},
                                               {.on_statistics = [&](std::string_view lines) { statistics = lines; },
                                                .variable_name = [](unsigned /*number*/) { return "gain"; }});
  EXPECT_EQ(outcome.result, Strings{"shorter"});
  EXPECT_EQ(outcome.limit.value().cause(), Error::Cause::timeout);
  EXPECT_TRUE(statistics.ends_with(" order: gain\n")) << statistics;
}

TEST(Worker, FallsBackWhenMemoryIsRefusedButNotAfterAFault) {
  const auto failing_with = [](auto error) {
    return [=](const ProgressSink& /*progress*/) -> Strings {
      fall_back_on([] { return Strings{"so far"}; });
      throw error;
    };
  };
  EXPECT_EQ(oversee_worker(failing_with(std::bad_alloc()), {}, {}).result, Strings{"so far"});
  EXPECT_THROW(oversee_worker(failing_with(std::logic_error("odd")), {}, {}), Error);
}

TEST(Watch, EndsWorkInThisProcessAndLeavesTheMeterAsItWas) {
  std::atomic<bool> cancel = true;
  {
    const Watch outer({.cancel = &cancel});
    {
      Watch inner({.seconds = 100});
      EXPECT_NO_THROW(charge(millisecond));
      inner.restart(100);
      EXPECT_THROW(charge(millisecond), Error);
      inner.leave_at_least(100);
      EXPECT_NO_THROW(charge(millisecond));
    }
    EXPECT_THROW(charge(millisecond), Error);
  }
  EXPECT_NO_THROW(charge(millisecond));
}

TEST(Worker, PassesOnWhatTheTaskThrows) {
  EXPECT_EQ(error_of([] { throw bad_input("no"); }).cause(), Error::Cause::bad_input);
  EXPECT_EQ(error_of([] { throw std::bad_alloc(); }).cause(), Error::Cause::memout);
  EXPECT_STREQ(error_of([] { throw std::logic_error("odd"); }).what(), "internal error: odd");
}

TEST(Worker, NamesTheCauseOfItsDeath) {
  const Error killed = error_of([] { raise(SIGKILL); });
  EXPECT_EQ(killed.cause(), Error::Cause::fault);
  EXPECT_NE(std::string(killed.what()).find("Killed"), std::string::npos);

  const Error aborted = error_of([] {
    std::printf("last words\n");
    std::abort();
  });
  EXPECT_NE(std::string(aborted.what()).find("last words"), std::string::npos);
}

TEST(Worker, SurvivesAnAbortInFlint) {
  const Error error = error_of([] { floor_sqrt(Integer(-1)); });
  EXPECT_EQ(error.cause(), Error::Cause::fault);
  EXPECT_NE(std::string(error.what()).find("fmpz_sqrt"), std::string::npos) << error.what();
}

TEST(Json, ChangesOnlyTheSpacesOutsideStrings) {
  const Json element = Json::object().set("a", "}, \" {").set("b", std::vector<long>{1, 2});
  const Json json = Json::object().set("none", Json::array()).set("two", std::vector{element, element});
  EXPECT_EQ(element.compact_text(), R"({"a":"}, \" {","b":[1,2]})");
  EXPECT_EQ(json.text_in_lines(),
            "{\n  \"none\": [],\n  \"two\": [\n    " + element.text() + ",\n    " + element.text() + "\n  ]\n}\n");
}

TEST(Json, EscapesAndNests) {
  Json json = Json::object().set("a\"\\\n\x01", std::vector<long>{1, 2}).set("é", "\xff\xed\xa0\x80");
  json.merge(Json::object()).merge(Json::object().set("b", Json::array().push(0.5).push(true).push({})));
  EXPECT_EQ(json.text(), R"({"a\"\\\n\u0001": [1, 2], "é": "\ufffd\ufffd\ufffd\ufffd", "b": [0.500000, true, null]})");
}

}  // namespace
}  // namespace thom
