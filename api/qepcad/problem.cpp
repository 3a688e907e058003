#include "api/qepcad/problem.hpp"

#include <algorithm>

#include "api/unknowns.hpp"
#include "lang/text/escapes.hpp"
#include "lang/text/unicode.hpp"

namespace thom {
namespace {

std::map<Variable, std::string> names_as_sent(const Query& query, const Symbols& symbols) {
  std::map<Variable, std::string> spellings;
  for (const Variable x : query.free_variables) {
    const std::string escaped = write(x, symbols, Notation::qepcad);
    spellings.emplace(x, query.text.find(escaped) != std::string::npos ? escaped : symbols.name(x));
  }
  return spellings;
}

}  // namespace

std::string as_qepcad_answers(const Formula& answer, const Query& query, const Symbols& symbols) {
  if (answer.is_constant()) return answer.is_true() ? "TRUE" : "FALSE";
  return write(answer, symbols, Notation::qepcad, names_as_sent(query, symbols));
}

QepcadProblem::QepcadProblem(const Source& text, const Settings& settings, Cache& cache)
    : settings_(settings), cache_(cache), query_(read_query(reader_, text, settings)) {}

const Formula& QepcadProblem::answer() {
  if (answer_) return *answer_;
  const Question question{Question::Kind::qe, query_};
  const Answer found = Job(question, reader_.symbols(), settings_).run(cache_);
  statistics = found.statistics;
  return answer_.emplace(found.formula);
}

// Where the assumption fails, cells are false.
QepcadSpace QepcadProblem::space() {
  if (query_.assumption.has_quantifier())
    throw bad_input("cells cannot be shown under an assumption with roots or quantifiers");
  return {(query_.formula.has_quantifier() ? answer() : query_.formula) && query_.assumption, query_.free_variables,
          names_as_sent(query_, reader_.symbols()), edits_};
}

std::string QepcadProblem::in_worker(const std::function<std::string()>& task) const {
  return run_in_worker([&](const ProgressSink& /*progress*/) { return Strings{task()}; }, settings_.limits).at(0);
}

std::string QepcadProblem::solution(char kind) {
  const bool is_edited = !edits_.empty();
  if (!is_edited && kind == 'T') return as_qepcad_answers(answer(), query_, reader_.symbols());
  QepcadSpace own =
      is_edited ? space() : QepcadSpace{answer(), query_.free_variables, names_as_sent(query_, reader_.symbols())};
  return in_worker([&] {
    if (is_edited) own.formula = edited_formula(own);
    std::string plain = as_qepcad_answers(own.formula, query_, reader_.symbols());
    if (kind == 'T') return plain;
    const auto [geometric, comparisons] = geometric_text(own);
    return kind == 'G' || comparisons < own.formula.atom_count() ? geometric : plain;
  });
}

// Of a sentence: values for its leading `E` that make it true, or for its leading `A` that make it false.
std::string QepcadProblem::witnesses(const std::vector<std::string>& variables) {
  if (!query_.free_variables.empty()) return "Only a formula without free variables has witnesses.\n";
  Settings settings = settings_;
  settings.witness = true;
  const bool is_universal = query_.formula.kind() == Formula::Kind::forall;
  const Symbols& symbols = reader_.symbols();
  const Question question =
      question_about(is_universal ? Question::Kind::prove : Question::Kind::solve, query_, {}, symbols, settings);
  const Answer found = Job(question, symbols, settings).run(cache_);
  if (!found.point) return "";
  std::vector<AlgebraicNumber> coordinates;
  std::size_t named = 0;
  for (const std::string& name : variables) {
    const auto own = std::ranges::find(*found.point, from_qepcad_name(name),
                                       [&](const Answer::Assignment& value) { return symbols.name(value.variable); });
    coordinates.push_back(own != found.point->end() ? own->number : root_number(Polynomial(variable_at(0)), 1));
    if (own != found.point->end()) named = coordinates.size();
  }
  if (question.query.formula.has_quantifier()) coordinates.resize(named);
  return witness_text(coordinates, !is_universal);
}

std::optional<std::string> QepcadProblem::display(std::string_view command, const CellIndex& index,
                                                  const std::vector<std::string>& variables) {
  if (command == "d-witness-list") return witnesses(variables);
  if (!is_among(" d-true-cells d-false-cells d-cell d-stack d-proj-factors ", command)) return std::nullopt;
  const QepcadSpace own = space();
  return in_worker([&] {
    if (command == "d-proj-factors") return factors_text(own);
    if (command.ends_with("-cells")) return cells_with_truth(own, command == "d-true-cells");
    const std::string text = cell_text(own, index, command == "d-stack");
    return text.empty() ? "That is not an existing cell.\n" : text;
  });
}

bool QepcadProblem::set_truth(const CellIndex& index, bool truth) {
  const QepcadSpace own = space();
  if (in_worker([&] { return cell_text(own, index, false); }).empty()) return false;
  edits_.emplace_back(index, truth);
  return true;
}

}  // namespace thom
