// thom plot: the solution set in one or two free variables, as SVG.
#include <algorithm>

#include "api/job.hpp"
#include "api/plot/figure.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "lang/formula_walk.hpp"
#include "lang/text/unicode.hpp"

namespace thom::cli {
namespace {

// The ends may be any rational numbers, such as -1/3.
std::optional<Figure::Range> range_of(const Invocation& invocation, const std::string& option) {
  const auto text = invocation.value(option);
  if (!text) return std::nullopt;
  const Error error = bad_usage(option + " takes two rising numbers, such as -1:2.5, not " + *text);
  std::vector<double> ends;
  for (const std::string& end : split(*text, ':')) {
    try {
      const auto value = Reader().polynomial(decode_source(option, end));
      if (!value.numerator.is_constant()) throw Error(error);
      ends.push_back(Rational(value.numerator.constant_term(), value.denominator).to_double());
    } catch (const InputError&) {
      throw Error(error);
    }
  }
  if (ends.size() != 2 || !(ends[1] - ends[0] > 1e-100 && ends[1] - ends[0] < 1e100)) throw Error(error);
  return Figure::Range{ends[0], ends[1]};
}

// Those of --order first, then by the alphabet, so that x comes before y.
std::vector<Variable> axes_of(const Query& query, const Symbols& symbols, const std::vector<std::string>& order) {
  std::vector<Variable> axes = query.free_variables;
  if (axes.size() > 2) axes = free_variables(query.formula);
  std::ranges::sort(axes, {}, [&](Variable x) {
    return std::pair(std::ranges::find(order, symbols.name(x)) - order.begin(), symbols.name(x));
  });
  std::string names;
  for (const Variable x : axes) {
    if (symbols.sort(x) != Sort::real) throw bad_input("a plot cannot show the Boolean variable " + write(x, symbols));
    names += (names.empty() ? "" : ", ") + write(x, symbols);
  }
  if (axes.empty() || axes.size() > 2) {
    throw bad_input("a plot needs one or two free variables, but the formula has " + (axes.empty() ? "none" : names));
  }
  return axes;
}

// A program that goes by the file's name would be misled.
void refuse_other_formats(const std::string& path) {
  const std::string name = ascii_lowercase(path);
  for (const std::string& ending :
       split("png jpg jpeg gif webp avif bmp tif tiff ppm pdf eps ps emf wmf svgz tex tikz pgf", ' ')) {
    if (!name.ends_with("." + ending)) continue;
    throw bad_usage("a plot is always SVG, and cannot be written as " + path +
                    "; name it .svg, and convert it with a tool such as rsvg-convert");
  }
}

int run_plot(const Invocation& invocation) {
  invocation.require_operands(1, 1);
  if (invocation.has("--to")) throw bad_usage("a plot is always SVG, so --to does not apply");
  const Settings& settings = invocation.settings;
  const FigureOptions options{range_of(invocation, "--x-range"), range_of(invocation, "--y-range"),
                              invocation.has("--cells")};
  const std::string path = invocation.value("-o").value_or("-");
  refuse_other_formats(path);
  const Source source = invocation.operands[0].load();
  const Watch watch(settings.limits);
  Reader reader;
  const Question question{Question::Kind::qe, read_query_to_draw(invocation, reader, source)};
  const Query& query = question.query;
  const Symbols& symbols = reader.symbols();
  const std::vector<Variable> axes = axes_of(query, symbols, settings.order);

  Cache cache(settings.database);
  const Answer answer = Job(question, symbols, settings).run(cache);
  if (invocation.has("--stats")) print_aside(answer.statistics);
  // Simplifying may drop polynomials, whose cells the user has asked to see.
  const Formula shown = options.shows_cells && !query.formula.has_quantifier() ? query.formula : answer.formula;
  const auto draw = [&] {
    std::vector<std::string> labels(axes.size());
    std::ranges::transform(axes, labels.begin(), [&](Variable x) { return symbols.name(x); });
    try {
      return Strings{svg_of(figure_of(shown, axes, options), labels, answer.written(Notation::text))};
    } catch (const std::range_error& error) {
      throw bad_input(error.what() + std::string(" to choose a window: give --x-range and --y-range"));
    }
  };
  write_file(path, run_under_limits(invocation, watch, symbols, draw).at(0));
  if (const std::string caveat = answer.caveat(Notation::text); !caveat.empty()) complain(caveat);
  return 0;
}

constexpr Option plot_options[] = {{"-o", "FILE.svg", "where to write it, rather than to stdout"},
                                   {"--cells", "", "draw the cylindrical decomposition too"},
                                   {"--x-range", "LOW:HIGH", "the horizontal extent of the window"},
                                   {"--y-range", "LOW:HIGH", "the vertical extent of the window"}};

}  // namespace

extern const Command plot_command{
    "plot", "INPUT -o FILE.svg", "the solution set in one or two free variables", run_plot, plot_options, {}, true};

}  // namespace thom::cli
