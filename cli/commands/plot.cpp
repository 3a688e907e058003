// thom plot: solution sets in one or two free variables, or the regions of a count.
#include <algorithm>
#include <map>

#include "api/job.hpp"
#include "api/pi.hpp"
#include "api/plot/chart.hpp"
#include "cli/commands/questions.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lang/formula_walk.hpp"
#include "lang/text/unicode.hpp"

namespace thom::cli {
namespace {

constexpr std::size_t most_sets = 64;

// Any rational number, such as -1/3 or 1e-6.
Rational number_in(const std::string& text, const Error& otherwise) {
  try {
    const auto value = Reader().polynomial(decode_source("<number>", text));
    if (value.numerator.is_constant()) return {value.numerator.constant_term(), value.denominator};
  } catch (const InputError&) {
    throw Error(otherwise);
  }
  throw Error(otherwise);
}

std::optional<Figure::Range> range_of(const Invocation& invocation, const std::string& option, Scale scale) {
  const auto text = invocation.value(option);
  if (!text) return std::nullopt;
  const Error error = bad_usage(option + " takes two rising numbers, such as -1:2.5, not " + *text);
  std::vector<double> ends;
  for (const std::string& end : split(*text, ':')) ends.push_back(number_in(end, error).to_double());
  if (ends.size() != 2 || !(ends[1] - ends[0] > 1e-100 && ends[1] - ends[0] < 1e100)) throw Error(error);
  if (scale.is_logarithmic && ends[0] <= 0) throw bad_usage(option + " takes positive numbers on a logarithmic axis");
  return Figure::Range{ends[0], ends[1]};
}

FigureOptions figure_options(const Invocation& invocation) {
  const std::string logarithmic = invocation.value("--log").value_or("");
  if (invocation.has("--log") && logarithmic != "x,y") choice_of(logarithmic, "x|y|xy", "--log");
  const Scale x{logarithmic.starts_with('x')}, y{logarithmic.ends_with('y')};
  return {range_of(invocation, "--x-range", x), range_of(invocation, "--y-range", y), invocation.has("--cells"), x, y};
}

using Writer = std::string (*)(const Drawing&);

// A program that goes by the file's name must not be misled.
Writer writer_for(const std::string& path) {
  const std::string name = ascii_lowercase(path);
  for (const std::string& ending :
       split("jpg jpeg gif webp avif bmp tif tiff ppm eps ps emf wmf svgz tex tikz pgf", ' ')) {
    if (name.ends_with("." + ending)) throw bad_usage("a plot is SVG, PNG or PDF, and cannot be written as " + path);
  }
  return name.ends_with(".png") ? png_of : name.ends_with(".pdf") ? pdf_of : svg_of;
}

struct Slice {
  std::map<Variable, Rational> values;
  std::string label;
};

// Each choice of one value for each variable of --at.
std::vector<Slice> slices_of(const Invocation& invocation, const Symbols& symbols) {
  std::vector<std::pair<std::string, std::vector<std::string>>> lists;
  const Error error = bad_usage("--at takes a variable and its values, such as kd=1,2,5");
  for (const auto& [option, text] : invocation.given) {
    if (option != "--at") continue;
    if (text.find('=') >= text.find(',') && text.find('[') > text.find(',')) throw Error(error);
    for (const std::string& item : split(text, ',')) {
      const std::vector<std::string> sides = split(item, '=');
      if (sides.size() == 2) lists.push_back({sides[0], {}});
      if (lists.empty() || sides.empty() || sides.size() > 2) throw Error(error);
      lists.back().second.push_back(sides.back());
    }
  }
  std::vector<Slice> slices(1);
  for (const auto& [name, values] : lists) {
    const std::optional<Variable> x = symbols.find(name);
    if (!x || symbols.sort(*x) != Sort::real) throw bad_usage("the input has no free variable named '" + name + "'");
    if (slices[0].values.contains(*x)) throw bad_usage("the variable '" + name + "' is listed twice");
    if (slices.size() * values.size() > most_sets) throw bad_usage("--at gives more slices than a plot can show");
    for (const Slice& earlier : std::exchange(slices, {})) {
      for (const std::string& value : values) {
        Slice& slice = slices.emplace_back(earlier);
        slice.values.emplace(*x, number_in(value, error));
        slice.label.append(slice.label.empty() ? "" : ", ").append(name).append(" = ").append(value);
      }
    }
  }
  return slices;
}

Query sliced(Query query, const Slice& slice) {
  for (const auto& [x, value] : slice.values) {
    query.formula = substituted(query.formula, x, value);
    query.assumption = substituted(query.assumption, x, value);
    if (query.division) query.division->widest = substituted(query.division->widest, x, value);
    std::erase(query.free_variables, x);
  }
  if (!slice.label.empty()) query.text = "at " + slice.label + "; " + query.text;
  return query;
}

// Those of --order first, then by the alphabet, so that x comes before y.
std::vector<Variable> axes_of(const std::vector<Question>& questions, const Symbols& symbols,
                              const std::vector<std::string>& order) {
  std::vector<Variable> declared, used;
  for (const Question& question : questions) {
    const std::vector<Variable> own =
        sorted_distinct(question.has_unknowns() ? question.parameters : question.query.free_variables);
    declared = united(declared, own);
    std::ranges::set_intersection(own, free_variables(question.query.formula), std::back_inserter(used));
  }
  std::vector<Variable> axes = declared.size() > 2 ? sorted_distinct(used) : declared;
  std::ranges::sort(axes, {}, [&](Variable x) {
    return std::pair(std::ranges::find(order, symbols.name(x)) - order.begin(), symbols.name(x));
  });
  std::string names;
  for (const Variable x : axes) {
    if (symbols.sort(x) != Sort::real) throw bad_input("a plot cannot show the Boolean variable " + write(x, symbols));
    names += (names.empty() ? "" : ", ") + write(x, symbols);
  }
  if (axes.empty() || axes.size() > 2) {
    throw bad_input("a plot needs one or two free variables, but the formula has " +
                    (axes.empty() ? "none" : names + "; --at gives values to the others"));
  }
  return axes;
}

class Plot {
 public:
  explicit Plot(const Invocation& invocation) : invocation_(invocation), cache_(invocation.settings.database) {}

  void read() {
    std::vector<QueryOrError> queries;
    for (const Operand& operand : invocation_.operands) {
      QueryList list = read_each_query(reader_, operand.load(), invocation_.settings);
      if (!list.other_errors.empty()) throw InputError(list.other_errors[0]);
      std::ranges::move(list.queries, std::back_inserter(queries));
    }
    const std::vector<Slice> slices = slices_of(invocation_, reader_.symbols());
    if (queries.size() * slices.size() > (chart_.is_partition ? 1 : most_sets)) {
      throw bad_usage(chart_.is_partition ? "a count is drawn for one query, and one value in --at"
                                          : "these are more sets than a plot can show");
    }
    for (const QueryOrError& query : queries) {
      for (const Slice& slice : slices) {
        const Query own = sliced(query.value(), slice);
        questions_.push_back(chart_.is_partition
                                 ? question_about(Question::Kind::count, own, reader_.symbols(), invocation_)
                                 : Question{Question::Kind::qe, query_to_draw(invocation_, own)});
        const std::string name = queries.size() == 1 ? "" : query.label.empty() ? own.text : query.label;
        labels_.push_back(name + (name.empty() || slice.label.empty() ? "" : ", ") + slice.label);
      }
    }
    axes_ = axes_of(questions_, reader_.symbols(), invocation_.settings.order);
    for (const Variable x : axes_) chart_.axes.push_back(reader_.symbols().name(x));
  }

  void solve() {
    for (std::size_t i = 0; i < questions_.size(); ++i) {
      const Query& query = questions_[i].query;
      const Answer answer = answer_to(questions_[i]);
      chart_.title += (i == 0 ? "" : "; ") + answer.written(Notation::text);
      if (const std::string caveat = answer.caveat(Notation::text); !caveat.empty()) complain(caveat);
      if (const auto* counts = std::get_if<Finding::Counts>(&answer.finding.content))
        return add_counts(*counts, questions_[i], labels_[i]);
      // Simplifying may drop polynomials, whose cells the user has asked to see.
      add_set(invocation_.has("--cells") && !query.formula.has_quantifier() ? query.formula : answer.formula, query,
              labels_[i]);
    }
  }

  std::string drawn(const FigureOptions& options, Writer writer) {
    chart_.x_scale = options.x_scale;
    chart_.y_scale = options.y_scale;
    try {
      chart_.figures = figures_of(sets_, axes_, options);
    } catch (const std::range_error& error) {
      throw bad_input(error.what() + std::string(" to choose a window: give --x-range and --y-range"));
    }
    return writer(drawing_of(chart_));
  }

 private:
  Answer answer_to(const Question& question) {
    Answer answer = Job(question, reader_.symbols(), invocation_.settings).run(cache_);
    if (invocation_.has("--stats")) print_aside(answer.statistics);
    return answer;
  }

  void add_set(const Formula& set, const Query& query, const std::string& label) {
    sets_.push_back(query.pi ? with_rounded_pi(set, *query.pi) : set);
    if (!label.empty()) chart_.legend.push_back(label);
  }

  // The conditions say nothing where what is assumed of the parameters fails.
  void add_counts(const Finding::Counts& counts, const Question& question, const std::string& slice) {
    Question domain{Question::Kind::qe, question.query};
    std::vector<Variable> others = domain.query.free_variables;
    std::erase_if(others, [&](Variable x) { return std::ranges::count(axes_, x) > 0; });
    std::vector<Formula> assumed = conjuncts_of(std::exchange(domain.query.assumption, {}));
    std::erase_if(assumed, [&](const Formula& part) {
      return std::ranges::any_of(question.unknowns, [&](Variable x) { return occurs_free(x, part); });
    });
    domain.query.formula = Formula::exists(others, Formula::all_of(assumed));
    domain.query.division.reset();
    Settings exact = invocation_.settings;
    exact.generic = exact.use_cache = false;
    const Formula where = Job(domain, reader_.symbols(), exact).run(cache_).formula;
    for (const auto& [solutions, condition] : counts.cases) {
      const std::string number =
          !solutions ? "infinitely many" : std::to_string(*solutions) + (solutions == 1 ? " solution" : " solutions");
      add_set(condition && where, question.query,
              slice.empty() ? number : std::string(slice).append(": ").append(number));
    }
  }

  const Invocation& invocation_;
  Reader& reader_ = *invocation_.reader;
  Cache cache_;
  std::vector<Question> questions_;
  std::vector<std::string> labels_;  // of the questions
  std::vector<Variable> axes_;
  std::vector<Formula> sets_;
  Chart chart_{.is_partition = invocation_.has("--for")};
};

int run_plot(const Invocation& invocation) {
  invocation.require_operands(1, any_number);
  if (invocation.has("--to")) throw bad_usage("--to does not apply to a plot, whose format goes by the name after -o");
  const FigureOptions options = figure_options(invocation);
  const std::string path = invocation.value("-o").value_or("-");
  const Writer writer = writer_for(path);
  Plot plot(invocation);
  plot.read();
  const Watch watch(invocation.settings.limits);
  plot.solve();
  write_file(path, run_under_limits(invocation, watch, invocation.reader->symbols(), [&] {
                     return Strings{plot.drawn(options, writer)};
                   }).at(0));
  return 0;
}

constexpr Option plot_options[] = {
    {"-o", "FILE", "an .svg, .png or .pdf file; by default SVG goes to stdout"},
    {"--for", "x,y", "colour the parameters by the number of solutions in these variables"},
    {"--at", "kd=1,2,5", "a slice for each of these values of a variable"},
    {"--x-range", "LOW:HIGH", "the horizontal extent of the window"},
    {"--y-range", "LOW:HIGH", "the vertical extent of the window"},
    {"--log", "x|y|xy", "a logarithmic scale on the horizontal axis, the vertical one, or both"},
    {"--cells", "", "draw the cylindrical decomposition too"}};

}  // namespace

extern const Command plot_command{
    "plot", "INPUT... -o FILE", "solution sets in one or two free variables", run_plot, plot_options, {}, true};

}  // namespace thom::cli
