// thom sturm.
#include "api/algebra/input.hpp"
#include "api/settings.hpp"
#include "runtime/effort.hpp"
#include "tarski/rewrite/root_counting.hpp"
#include "tarski/search/satisfy.hpp"

namespace thom {
namespace {

OpenInterval read_interval(PolynomialInput& input, Variable x) {
  const std::vector<std::string> ends = split(input.request().interval.value_or("-inf,inf"), ',');
  if (ends.size() != 2 || ends[0] == "inf" || ends[0] == "+inf" || ends[1] == "-inf") {
    throw bad_usage("--interval takes a lower and an upper end, such as 0,1 or -inf,a");
  }
  const auto read_end = [&](const std::string& text) -> std::optional<OpenInterval::End> {
    if (text == "-inf" || text == "inf" || text == "+inf") return std::nullopt;
    const auto [numerator, denominator] = input.read("<interval>", text);
    if (numerator.contains(x)) throw bad_input("the interval must not mention the main variable " + input.written(x));
    return OpenInterval::End{numerator, denominator};
  };
  return {read_end(ends[0]), read_end(ends[1])};
}

class Counter {
 public:
  explicit Counter(PolynomialInput& input)
      : input_(input), x_(input.main_variable()), interval_(read_interval(input, x_)) {
    if (!input[0].contains(x_)) throw bad_input("the first polynomial must contain " + input.written(x_));
    const Formula is_open = Formula::atom(interval_.length(), Relation::greater);
    if (is_open.is_false()) throw bad_input("the interval is empty");
    assumption_ = input.assumption(x_) && is_open;
    has_parameters_ = input.variables().size() > 1;
    for (const auto& end : {interval_.lower, interval_.upper}) has_parameters_ |= end && !end->numerator.is_constant();
  }

  Report report() {
    const bool has_q = input_.size() == 2;
    add_sequence(has_q ? input_[1] : 1, has_q ? input_.denominator(1) : 1);
    add_query("real roots", "real_roots", 1, 0);
    if (has_q) add_query("Tarski query", "tarski_query", input_[1], -input_[0].degree(x_));
    add_vanishing();
    if (!within(200 * millisecond, [&] { return is_satisfiable(assumption_); }).value_or(true)) {
      report_.warning = "the assumptions contradict each other, or leave the interval empty";
    }
    return report_;
  }

 private:
  void add_sequence(const Polynomial& q, const Integer& q_denominator) {
    const std::vector<Polynomial> sequence = sturm_habicht_sequence(input_[0], q, x_);
    const long n = input_[0].degree(x_), extra_rows = q.degree(x_) / 2 * 2;
    Json members = Json::array();
    for (long j = n; j >= 0; --j) {
      const Integer scale =
          pow(input_.denominator(0), j == n ? 1 : 2 * (n - j) - 1 + extra_rows) * pow(q_denominator, n - j);
      const std::string member = input_.written(sequence[j], scale);
      report_.add_line(std::to_string(j) + ": " + member);
      members.push(Json::object().set("index", j).set("polynomial", member));
    }
    report_.json.set("sequence", members);
  }

  void add_query(const std::string& label, std::string_view key, const Polynomial& q, long least) {
    if (!has_parameters_) {
      const long value = tarski_query(input_[0], q, x_, interval_);
      report_.add_line(label + ": " + std::to_string(value));
      report_.json.set(key, value);
      return;
    }
    Json cases = Json::array();
    for (long value = least; value <= input_[0].degree(x_); ++value) {
      const Formula condition =
          readable(where_tarski_query_is(value, input_[0], q, x_, interval_, assumption_), assumption_);
      if (condition.is_false()) continue;
      report_.add_line(label + ": " + std::to_string(value) + " if " + input_.written(condition));
      cases.push(Json::object().set("value", value).set("condition", input_.written(condition)));
    }
    report_.json.set(key, cases);
  }

  void add_vanishing() {
    Formula vanishes = vanishes_for_all(x_, input_[0]);
    if (!vanishes.is_false()) vanishes = readable(vanishes, assumption_);
    if (vanishes.is_false()) return;
    report_.add_line("the polynomial is zero if " + input_.written(vanishes));
    report_.json.set("zero_if", input_.written(vanishes));
  }

  PolynomialInput& input_;
  Variable x_;
  OpenInterval interval_;
  Formula assumption_;
  bool has_parameters_ = false;
  Report report_;
};

}  // namespace

Report report_sturm(PolynomialInput& input) { return Counter(input).report(); }

}  // namespace thom
