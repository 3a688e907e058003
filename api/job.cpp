#include "api/job.hpp"

#include <unordered_map>

#include "api/advice.hpp"
#include "api/assumptions.hpp"
#include "api/compute.hpp"
#include "api/thom.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/journal.hpp"

namespace thom {
namespace {

// An answer that comes at the last moment is not thrown away: writing it may take this part of the limit, and at
// least so many seconds.
constexpr double writing_share = 0.2;
constexpr double least_writing_seconds = 0.3;

constexpr double least_seconds_for_assumptions = 0.2;

Record renamed(Record record, const std::function<Variable(Variable)>& renaming) {
  for (Formula& formula : record.formulas) formula = renamed(formula, renaming);
  return record;
}

struct WorkerReply {
  std::string record, engine;
  auto members() { return std::tie(record, engine); }
};

Strings reply_for(const Computed& computed) {
  return packed(WorkerReply{encode(to_record(computed.finding)), computed.engine});
}

}  // namespace

Job::Job(const Question& question, const Symbols& symbols, const Settings& settings)
    : question_(question),
      symbols_(symbols),
      settings_(settings),
      order_(variables_named(settings.order, symbols)),
      watch_(settings.limits, "looking in the cache") {
  watch_.restart(question.query.seconds_to_read);
}

Answer Job::run(Cache& cache) {
  if (!settings_.use_cache) return compute_in_worker();
  if (std::optional<Answer> known = recall(cache)) return std::move(*known);
  Answer answer = computed([&] { cache.settle(); });
  if (std::optional<QueryRow> row = row_for(answer)) {
    cache.store(std::move(*row), watch_.remaining(), settings_.warn);
    watch_.leave_at_least(least_writing_seconds);
  }
  return answer;
}

const CanonicalForm& Job::canonical() {
  if (!canonical_) {
    const Query& query = question_.query;
    std::vector<Formula> formulas{query.formula, query.assumption};
    if (query.division) formulas.push_back(query.division->widest);
    // A variable with a role of its own is marked by a formula in a place of its own.
    const auto mark = [&](Variable x, Relation role) { formulas.push_back(Formula::atom(Polynomial(x), role)); };
    if (question_.is_optimum()) mark(question_.value, Relation::equal);
    for (const Variable x : question_.parameters) mark(x, Relation::not_equal);
    for (const Variable x : question_.unknowns) mark(x, Relation::less);
    if (query.pi) mark(*query.pi, Relation::greater_equal);
    for (const Variable x : order_) mark(x, Relation::greater);
    const Stopwatch stopwatch;
    canonical_ = canonical_form(formulas);
    note_time("cache key", stopwatch.seconds());
  }
  return *canonical_;
}

// Whoever forces a method wants that method's answer, so it is part of the key.
std::string Job::key() {
  std::string key = question_.command();
  if (question_.query.division) key += ",division";
  if (settings_.engine != Engine()) key += "," + split(engine_words, '|')[static_cast<int>(settings_.engine)];
  if (settings_.projection != ProjectionOperator()) {
    key += "," + split(projection_words, '|')[static_cast<int>(settings_.projection)];
  }
  if (asks_place(question_, settings_)) key += ",witness";
  if (asks_generic(question_, settings_)) key += ",generic";
  return key + ":" + canonical().text;
}

std::optional<Answer> Job::recall(Cache& cache) {
  const std::string wanted = key();
  const Stopwatch stopwatch;
  const std::optional<QueryRow> row = cache.find(wanted, watch_.remaining(), settings_.warn);
  note_time("cache look-up", stopwatch.seconds());
  if (!row) return std::nullopt;
  const auto original = [&](Variable x) { return canonical().variables.at(index_of(x)); };
  watch_.leave_at_least(least_writing_seconds);
  Answer answer = finish(renamed(decode(row->result), original), row->engine, row->seconds);
  answer.cached = true;
  return answer;
}

Answer Job::computed(std::function<void()> on_long_run) {
  const auto task = [&](const ProgressSink& progress) {
    const auto keep = [](const Computed& so_far) { fall_back_on([so_far] { return reply_for(so_far); }); };
    return reply_for(compute(question_, settings_, order_, progress, keep));
  };
  Oversight oversight{.progress = settings_.progress,
                      .variable_name = journal_names(symbols_),
                      .advice = advice_after_time_out(question_, settings_),
                      .on_long_run = std::move(on_long_run)};
  if (settings_.on_statistics) oversight.on_statistics = [&](std::string_view lines) { statistics_ += lines; };
  WorkerOutcome outcome;
  try {
    outcome = oversee_worker(task, watch_.remaining(), oversight);
  } catch (const Error&) {
    report_statistics_so_far();
    throw;
  }
  watch_.leave_at_least(std::max(least_writing_seconds, writing_share * settings_.limits.seconds));
  WorkerReply reply = unpacked<WorkerReply>(std::move(outcome.result));
  Answer answer = finish(decode(reply.record), std::move(reply.engine), watch_.seconds());
  answer.is_provisional = outcome.limit.has_value();
  if (outcome.limit) {
    settings_.warn(
        std::string(outcome.limit->what()) +
        " while the answer was being shortened; it is right, but is not cached, and may have a shorter form");
  }
  return answer;
}

std::optional<QueryRow> Job::row_for(const Answer& answer) {
  if (answer.is_provisional) return std::nullopt;
  std::unordered_map<Variable, Variable> places;
  for (const Variable x : canonical().variables) places.emplace(x, variable_at(places.size()));
  QueryRow row{.key = key(),
               .result = encode(renamed(to_record(answer.finding), [&](Variable x) { return places.at(x); })),
               .command = question_.command(),
               .query = question_.query.text,
               .answer = answer.written(Notation::text),
               .engine = answer.engine,
               .seconds = answer.seconds,
               .version = version()};
  row.checksum = row.expected_checksum();
  return row;
}

Answer Job::finish(Record record, std::string engine, double seconds_to_compute) {
  watch_.begin("writing the answer");
  Answer answer(question_, symbols_,
                from_record(std::move(record), question_.kind, asks_generic(question_, settings_)));
  answer.digits = settings_.digits;
  answer.engine = std::move(engine);
  answer.seconds = watch_.seconds();
  // A point shows that the assumptions can hold. Where they cannot, the answer is nearly always a constant.
  if (!answer.point && !answer.bound) {
    const double seconds = answer.formula.is_constant() ? 2 * seconds_to_compute : 0;
    warn_if_contradictory(question_.query.assumption, std::max(seconds, least_seconds_for_assumptions),
                          watch_.remaining(), settings_.warn);
    watch_.leave_at_least(least_writing_seconds);
  }
  note_time("in all", watch_.seconds());
  answer.statistics = statistics_;
  return answer;
}

void Job::note_time(const char* phase, double seconds) { statistics_ += timed_line(phase, seconds); }

void Job::report_statistics_so_far() {
  note_time("in all", watch_.seconds());
  if (settings_.on_statistics) settings_.on_statistics(statistics_);
}

}  // namespace thom
