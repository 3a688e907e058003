#include "api/request.hpp"

#include "api/output/numbers.hpp"
#include "runtime/thread.hpp"

namespace thom {
namespace {

Settings settings_from(const Options& options) {
  if (!(options.timeout >= 0) || options.memory < 0 || options.jobs < 0) {
    throw bad_usage("timeout, memory and jobs must not be negative");
  }
  Settings settings;
  settings.from = static_cast<Syntax>(choice_of(options.from, syntax_words, "the syntax"));
  if (!options.assume.empty()) settings.assumptions = {options.assume};
  settings.engine = static_cast<Engine>(choice_of(options.engine, engine_words, "engine"));
  settings.projection = static_cast<ProjectionOperator>(choice_of(options.projection, projection_words, "projection"));
  settings.order = options.order;
  settings.jobs = options.jobs;
  settings.limits = {options.timeout, options.memory, options.cancel};
  settings.use_cache = options.cache;
  return settings;
}

Question read_question(const Request& request, Reader& reader, const Settings& settings) {
  const auto read = [&](std::string_view text) {
    return read_query(reader, decode_source("<formula>", text), settings);
  };
  Question question{request.kind, read(request.input)};
  if (request.kind == Question::Kind::equiv) return equivalence_question(question.query, read(request.other));
  if (!question.is_optimum()) return question;
  return optimum_question(request.kind, reader, decode_source("<term>", request.other), question.query,
                          request.parameters);
}

Result result_from(const Answer& answer, const Symbols& symbols) {
  Result result{.text = answer.written(Notation::text),
                .json = answer.json().text(),
                .smtlib = answer.written(Notation::smtlib),
                .latex = answer.written(Notation::latex),
                .sympy = answer.written(Notation::sympy),
                .mathematica = answer.written(Notation::mathematica),
                .verdict = answer.verdict,
                .cached = answer.cached};
  const auto add_value = [&](const AlgebraicNumber& number) {
    result.point.push_back({symbols.name(number.code.polynomial.main_variable()),
                            number_text(number.value, number.code, symbols), number.value.to_double()});
  };
  if (answer.bound) add_value(*answer.bound);
  if (answer.point) {
    for (const Answer::Assignment& assignment : *answer.point) add_value(assignment.number);
  }
  return result;
}

}  // namespace

std::optional<Result> serve(const Request& request, const std::function<std::optional<Answer>(Job&)>& treat) {
  std::optional<Result> result;
  try {
    on_large_stack([&] {
      const Turn turn;
      std::vector<std::string> warnings;
      Settings settings = settings_from(request.options);
      settings.warn = [&](std::string_view warning) { warnings.emplace_back(warning); };
      Reader reader;
      const Question question = read_question(request, reader, settings);
      Job job(question, reader.symbols(), settings);
      if (const std::optional<Answer> answer = treat(job)) {
        result = result_from(*answer, reader.symbols());
        result->warnings = std::move(warnings);
      }
    });
  } catch (...) {
    throw current_error();
  }
  return result;
}

}  // namespace thom
