#include <charconv>
#include <cmath>

#include "api/plot/figure.hpp"

namespace thom {
namespace {

using Style = Figure::Style;

// In pixels.
constexpr double side = 480;
constexpr double left_margin = 76;
constexpr double top_margin = 20;
constexpr double right_margin = 28;
constexpr double bottom_margin = 56;

constexpr const char* ink = "#14508c";
constexpr const char* wash = "#b9d7f2";

// Whatever the locale.
std::string number(double value, std::chars_format format = std::chars_format::fixed, int precision = 1) {
  char digits[400];
  return {digits, std::to_chars(std::begin(digits), std::end(digits), value, format, precision).ptr};
}

std::string as_xml(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      escaped += c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;";
    } else {
      escaped += c >= 0 && c < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

// Multiples of 1, 2 or 5 times a power of ten.
std::vector<double> ticks(Figure::Range range) {
  const double rough = range.span() / 9;
  const double unit = std::pow(10.0, std::floor(std::log10(rough)));
  const double step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
  std::vector<double> values;
  for (int i = 0; i <= 10; ++i) {
    const double value = (std::ceil(range.low / step) + i) * step;
    if (value <= range.high) values.push_back(value);
  }
  return values;
}

class Canvas {
 public:
  explicit Canvas(const Figure& figure) : figure_(figure), height_(figure.is_line ? 48 : side) {}

  std::string document(const std::vector<std::string>& labels, const std::string& title) const {
    const std::string width = number(left_margin + side + right_margin);
    const std::string height = number(top_margin + height_ + bottom_margin);
    const std::string box = element_box();
    return "<svg xmlns='http://www.w3.org/2000/svg' width='" + width + "' height='" + height + "' viewBox='0 0 " +
           width + " " + height + "' font-family='sans-serif' font-size='12'>\n<title>" + as_xml(title) + "</title>\n" +
           "<rect width='100%' height='100%' fill='white'/>\n<clipPath id='window'><rect " + box + "/></clipPath>\n" +
           "<g clip-path='url(#window)' fill='none' stroke-linejoin='round'>\n" + regions() + grid() + curves() +
           "</g>\n" + (figure_.is_line ? "" : "<rect " + box + " fill='none' stroke='#666'/>\n") + dots() +
           captions(labels) + "</svg>\n";
  }

 private:
  double column(double x) const { return left_margin + side * (x - figure_.window.x.low) / figure_.window.x.span(); }
  double row(double y) const { return top_margin + height_ * (figure_.window.y.high - y) / figure_.window.y.span(); }

  std::string element_box() const {
    return "x='" + number(left_margin) + "' y='" + number(top_margin) + "' width='" + number(side) + "' height='" +
           number(height_) + "'";
  }

  std::string path(const std::vector<Figure::Point>& points) const {
    std::string data;
    for (const Figure::Point& p : points) {
      data += (data.empty() ? "M" : " ") + number(column(p.x)) + "," + number(row(p.y));
    }
    return data;
  }

  // One path, so that no seam shows between neighbouring cells.
  std::string regions() const {
    if (figure_.regions.empty()) return "";
    std::string data;
    for (const auto& outline : figure_.regions) data += path(outline) + "Z\n";
    return "<path class='region' fill='" + std::string(wash) + "' d='" + data + "'/>\n";
  }

  std::string grid() const {
    const Figure::Window& window = figure_.window;
    std::string lines;
    const auto add = [&](Figure::Point from, Figure::Point to, bool is_axis) {
      lines += "<path stroke='black' opacity='" + std::string(is_axis ? "0.4" : "0.07") + "' d='" + path({from, to}) +
               "'/>\n";
    };
    for (const double x : ticks(window.x)) add({x, window.y.low}, {x, window.y.high}, x == 0 && !figure_.is_line);
    for (const double y : figure_.is_line ? std::vector{0.0} : ticks(window.y)) {
      add({window.x.low, y}, {window.x.high, y}, y == 0);
    }
    return lines;
  }

  std::string curves() const {
    const std::string stroke = "stroke='" + std::string(ink) + "' stroke-width='" + (figure_.is_line ? "5'" : "2'");
    std::string paths;
    for (const Figure::Curve& curve : figure_.curves) {
      paths += curve.style == Style::included   ? "<path class='included' " + stroke
               : curve.style == Style::excluded ? "<path class='excluded' stroke-dasharray='6 5' " + stroke
                                                : "<path class='cell' stroke='#c4702a' stroke-width='0.8'";
      paths += " d='" + path(curve.points) + "'/>\n";
    }
    return paths;
  }

  std::string dots() const {
    const std::string ring = "r='4' stroke-width='1.8' stroke='" + std::string(ink) + "' fill='";
    std::string circles;
    for (const Figure::Dot& dot : figure_.dots) {
      circles += dot.style == Style::included   ? "<circle class='included' " + ring + ink + "'"
                 : dot.style == Style::excluded ? "<circle class='excluded' " + ring + "white'"
                                                : "<circle class='cell' r='2.2' fill='#c4702a'";
      circles += " cx='" + number(column(dot.point.x)) + "' cy='" + number(row(dot.point.y)) + "'/>\n";
    }
    return circles;
  }

  std::string captions(const std::vector<std::string>& labels) const {
    std::string texts;
    const auto add = [&](double x, double y, const std::string& attributes, const std::string& text) {
      texts += "<text x='" + number(x) + "' y='" + number(y) + "' " + attributes + ">" + as_xml(text) + "</text>\n";
    };
    const auto tick_text = [](double value) { return number(value + 0.0, std::chars_format::general, 12); };
    const std::string centred = "text-anchor='middle'";
    const std::string label = centred + " font-size='15' font-style='italic'";
    const double bottom = top_margin + height_;
    for (const double x : ticks(figure_.window.x)) add(column(x), bottom + 18, centred, tick_text(x));
    add(left_margin + side / 2, bottom + 42, label, labels[0]);
    if (figure_.is_line) return texts;
    for (const double y : ticks(figure_.window.y)) add(left_margin - 8, row(y) + 4, "text-anchor='end'", tick_text(y));
    add(-(top_margin + side / 2), 24, label + " transform='rotate(-90)'", labels[1]);
    return texts;
  }

  const Figure& figure_;
  double height_;
};

}  // namespace

std::string svg_of(const Figure& figure, const std::vector<std::string>& labels, const std::string& title) {
  return Canvas(figure).document(labels, title);
}

}  // namespace thom
