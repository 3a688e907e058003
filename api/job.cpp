#include "api/job.hpp"

#include <unordered_map>

#include "api/compute.hpp"
#include "api/thom.hpp"
#include "lang/formula_walk.hpp"
#include "runtime/journal.hpp"

namespace thom {
namespace {

Record renamed(Record record, const std::function<Variable(Variable)>& renaming) {
  for (Formula& formula : record.formulas) formula = renamed(formula, renaming);
  return record;
}

}  // namespace

Job::Job(const Question& question, const Symbols& symbols, const Settings& settings)
    : question_(question), symbols_(symbols), settings_(settings), order_(variables_named(settings.order, symbols)) {}

Answer Job::run(Cache& cache) {
  if (!settings_.use_cache) return compute_in_worker();
  if (std::optional<Answer> known = recall(cache)) return std::move(*known);
  Answer answer = compute_in_worker();
  cache.store(row_for(answer), settings_.warn);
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
  if (settings_.engine != Engine::automatic) key += "," + split(engine_words, '|')[static_cast<int>(settings_.engine)];
  if (settings_.projection != ProjectionOperator::automatic) {
    key += "," + split(projection_words, '|')[static_cast<int>(settings_.projection)];
  }
  return key + ":" + canonical().text;
}

std::optional<Answer> Job::recall(Cache& cache) {
  const std::string wanted = key();
  const Stopwatch stopwatch;
  const std::optional<QueryRow> row = cache.find(wanted, settings_.warn);
  note_time("cache look-up", stopwatch.seconds());
  if (!row) return std::nullopt;
  const auto original = [&](Variable x) { return canonical().variables.at(index_of(x)); };
  return finish(renamed(decode(row->result), original), row->engine, true);
}

Answer Job::compute_in_worker() {
  const auto task = [&](const ProgressSink& progress) {
    const Journal journal;
    const Computed computed =
        compute(question_, {settings_.engine, settings_.projection, order_, {}, settings_.job_count(), progress});
    return Strings{encode(computed.record), computed.engine, journal.report()};
  };
  const Strings parts = run_in_worker(task, settings_.limits, settings_.progress);
  statistics_ += parts[2];
  return finish(decode(parts[0]), parts[1], false);
}

QueryRow Job::row_for(const Answer& answer) {
  std::unordered_map<Variable, Variable> places;
  for (const Variable x : canonical().variables) places.emplace(x, variable_at(places.size()));
  QueryRow row{.key = key(),
               .result = encode(renamed(answer.record, [&](Variable x) { return places.at(x); })),
               .command = question_.command(),
               .query = question_.query.text,
               .answer = answer.written(Notation::text),
               .engine = answer.engine,
               .seconds = answer.seconds,
               .version = version()};
  row.checksum = row.expected_checksum();
  return row;
}

void Job::note_time(const char* phase, double seconds) { statistics_ += timing_line(phase, seconds); }

Answer Job::finish(Record record, std::string engine, bool cached) {
  Answer answer(question_, symbols_, std::move(record));
  answer.engine = std::move(engine);
  answer.cached = cached;
  answer.seconds = stopwatch_.seconds();
  note_time("in all", answer.seconds);
  answer.statistics = statistics_;
  return answer;
}

}  // namespace thom
