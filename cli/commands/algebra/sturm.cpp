// thom sturm.
#include "cli/commands/algebra/input.hpp"
#include "tarski/rewrite/root_counting.hpp"

namespace thom::cli {
namespace {

constexpr Option sturm_options[] = {variable_option,
                                    {"--interval", "A,B", "count in this open interval; an end may be -inf or inf"}};

OpenInterval read_interval(const Invocation& invocation, PolynomialInput& input, Variable x) {
  const std::vector<std::string> ends = split(invocation.value("--interval").value_or("-inf,inf"), ',');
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
  Counter(const Invocation& invocation, PolynomialInput& input)
      : input_(input), x_(input.main_variable()), interval_(read_interval(invocation, input, x_)) {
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
      add_line(report_.text, std::to_string(j) + ": " + member);
      members.push(Json::object().set("index", j).set("polynomial", member));
    }
    report_.json.set("sequence", members);
  }

  void add_query(const std::string& label, std::string_view key, const Polynomial& q, long least) {
    if (!has_parameters_) {
      const long value = tarski_query(input_[0], q, x_, interval_);
      add_line(report_.text, label + ": " + std::to_string(value));
      report_.json.set(key, value);
      return;
    }
    Json cases = Json::array();
    for (long value = least; value <= input_[0].degree(x_); ++value) {
      const Formula condition =
          readable(where_tarski_query_is(value, input_[0], q, x_, interval_, assumption_), assumption_);
      if (condition.is_false()) continue;
      add_line(report_.text, label + ": " + std::to_string(value) + " if " + input_.written(condition));
      cases.push(Json::object().set("value", value).set("condition", input_.written(condition)));
    }
    report_.json.set(key, cases);
  }

  void add_vanishing() {
    Formula vanishes = vanishes_for_all(x_, input_[0]);
    if (!vanishes.is_false()) vanishes = readable(vanishes, assumption_);
    if (vanishes.is_false()) return;
    add_line(report_.text, "the polynomial is zero if " + input_.written(vanishes));
    report_.json.set("zero_if", input_.written(vanishes));
  }

  PolynomialInput& input_;
  Variable x_;
  OpenInterval interval_;
  Formula assumption_;
  bool has_parameters_ = false;
  Report report_;
};

Report report_sturm(const Invocation& invocation, PolynomialInput& input) {
  return Counter(invocation, input).report();
}

}  // namespace

extern const Command sturm_command{
    "sturm", "P [Q]", "the Sturm-Habicht sequence, the number of real roots and the Tarski query",
    [](const Invocation& invocation) { return report_on_polynomials(invocation, 1, 2, report_sturm); }, sturm_options};

}  // namespace thom::cli
