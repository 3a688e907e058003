#include "api/advice.hpp"

#include "api/system/machine.hpp"

namespace thom {

std::string advice_after_time_out(const Question& question, const Settings& settings) {
  const bool is_qe = question.kind == Question::Kind::qe || question.kind == Question::Kind::reduce;
  const bool has_parameters = !(is_qe ? question.query.free_variables : question.parameters).empty();
  std::vector<std::string> remedies;
  if (settings.engine != Engine() || settings.projection != ProjectionOperator() || !settings.order.empty()) {
    remedies.emplace_back("leaving the engine, projection and order to thom");
  }
  if (has_parameters && !question.is_optimum() && !settings.generic) remedies.emplace_back("--generic");
  remedies.emplace_back(has_parameters ? "numbers for some parameters" : "fewer variables or tighter bounds");
  if (settings.job_count() < available_cores()) remedies.emplace_back("more --jobs");
  std::string advice = "try ";
  for (const std::string& remedy : remedies) advice += remedy + ", ";
  return advice + "or a longer --timeout";
}

std::function<std::string(unsigned)> journal_names(const Symbols& symbols) {
  return [&symbols](unsigned number) {
    return number < symbols.size() ? symbols.name(variable_at(number)) : "#" + std::to_string(number);
  };
}

}  // namespace thom
