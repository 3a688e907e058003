#include "api/request.hpp"

#include "api/output/numbers.hpp"
#include "api/unknowns.hpp"
#include "runtime/thread.hpp"

namespace thom {
namespace {

Settings settings_from(const Request& request) {
  const Options& options = request.options;
  if (!(options.timeout >= 0) || options.memory < 0 || options.jobs < 0) {
    throw bad_usage("timeout, memory and jobs must not be negative");
  }
  Settings settings;
  settings.from = static_cast<Syntax>(choice_of(options.from, syntax_words, "the syntax"));
  if (!options.assume.empty()) settings.assumptions = {options.assume};
  settings.engine = static_cast<Engine>(choice_of(options.engine, engine_words, "engine"));
  settings.projection = static_cast<ProjectionOperator>(choice_of(options.projection, projection_words, "projection"));
  settings.order = options.order;
  settings.generic = options.generic;
  settings.witness = options.witness;
  if (options.digits >= 0) settings.digits = options.digits;
  if (options.progress) settings.progress = options.progress;
  settings.portion_index = request.portion_index;
  settings.portion_count = request.portion_count;
  settings.jobs = options.jobs;
  settings.limits = {options.timeout, options.memory, options.cancel};
  settings.use_cache = options.cache;
  return settings;
}

Question read_question(const Request& request, Reader& reader, const Settings& settings) {
  const Source input = decode_source("<formula>", request.input);
  if (request.kind != Question::Kind::equiv && !Question{request.kind}.is_optimum()) {
    return question_about(request.kind, read_query(reader, input, settings), request.variables, reader.symbols(),
                          settings);
  }
  const Query first = read_part(reader, input, settings);
  if (request.kind == Question::Kind::equiv) {
    return equivalence_question(reader, first, read_part(reader, decode_source("<formula>", request.other), settings),
                                settings);
  }
  return optimum_question(request.kind, reader, decode_source("<term>", request.other), first, request.variables,
                          settings);
}

Result result_from(const Answer& answer, const Symbols& symbols) {
  Result result{.text = answer.written(Notation::text),
                .json = answer.json().text(),
                .smtlib = answer.written(Notation::smtlib),
                .latex = answer.written(Notation::latex),
                .sympy = answer.written(Notation::sympy),
                .mathematica = answer.written(Notation::mathematica),
                .verdict = answer.verdict,
                .cached = answer.cached,
                .provisional = answer.is_provisional};
  if (const std::optional<Formula>& exception = answer.finding.exception) {
    result.except = write(*exception, symbols);
    result.except_smtlib = write(*exception, symbols, Notation::smtlib);
  }
  if (const auto* counts = std::get_if<Finding::Counts>(&answer.finding.content)) {
    for (const auto& [solutions, condition] : counts->cases) {
      result.counts.push_back({solutions, write(condition, symbols), write(condition, symbols, Notation::smtlib)});
    }
  }
  const auto add_value = [&](const AlgebraicNumber& number) {
    const Variable x = number.code.polynomial.main_variable();
    result.point.push_back({symbols.name(x), number_text(number, symbols, answer.digits.value_or(default_digits)),
                            number.value.to_double()});
    result.exact_point.push_back({symbols.name(x), {}, number.index});
    for (const Polynomial& c : number.code.polynomial.coefficients(x)) {
      result.exact_point.back().coefficients.push_back(c.constant_term().to_string());
    }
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
      std::vector<std::string> warnings;
      Settings settings = settings_from(request);
      const Turn turn(settings.limits);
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
