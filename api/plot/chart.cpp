#include "api/plot/chart.hpp"

#include <algorithm>
#include <array>

#include "api/plot/ticks.hpp"
#include "lang/text/unicode.hpp"

namespace thom {
namespace {

using Colour = Drawing::Colour;
using Anchor = Drawing::Text::Anchor;

// In pixels.
constexpr double side = 480, row_of_line = 36, legend_row = 22, swatch = 22, widest_legend = 330;

unsigned mixed(unsigned first, unsigned second, double part_of_second) {
  unsigned rgb = 0;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const double value = (first >> shift & 0xFFU) * (1 - part_of_second) + (second >> shift & 0xFFU) * part_of_second;
    rgb |= static_cast<unsigned>(std::lround(value)) << shift;
  }
  return rgb;
}

// On one line, and cut off where it would grow wider than this.
std::string fitted(std::string_view text, double width, double font_size) {
  std::string kept;
  for (Character next{}; (next = first_character(text)).size > 0; text.remove_prefix(next.size)) {
    if (text_width(kept, font_size) + 2 * font_size > width && text.size() > next.size) return kept + "…";
    kept += next.code < ' ' ? " " : text.substr(0, next.size);
  }
  return kept;
}

class PageLayout {
 public:
  explicit PageLayout(const Chart& chart)
      : chart_(chart), window_(chart.figures.at(0).window), is_line_(chart.figures[0].is_line) {
    x_ticks_ = ticks_for(window_.x, chart.x_scale, side, true);
    if (!is_line_) y_ticks_ = ticks_for(window_.y, chart.y_scale, side, false);
    const double overhang = widest(x_ticks_) / 2 + 8;
    const double left = std::ceil(std::max(is_line_ ? 0 : widest(y_ticks_) + 44, overhang));
    page_.window = {left, 20, side, is_line_ ? row_of_line * static_cast<double>(chart.figures.size()) : side};
    page_.width = left + side + overhang;
    page_.height = bottom() + 56;
    page_.title = chart.title;
  }

  Drawing drawn() && {
    for (std::size_t i = 0; i < chart_.figures.size(); ++i) add_regions(i);
    add_axes();
    for (std::size_t i = 0; i < chart_.figures.size(); ++i) add_boundaries(i);
    add_legend();
    return std::move(page_);
  }

 private:
  static double widest(const std::vector<Tick>& ticks) {
    double width = 0;
    for (const Tick& tick : ticks) width = std::max(width, text_width(tick.text));
    return width;
  }

  double bottom() const { return page_.window.top + page_.window.height; }
  double right() const { return page_.window.left + side; }
  double column(double x) const { return page_.window.left + side * (x - window_.x.low) / window_.x.span(); }
  double row(double y, std::size_t figure = 0) const {
    return page_.window.top + (is_line_ ? row_of_line * (static_cast<double>(figure) + 0.5)
                                        : side * (window_.y.high - y) / window_.y.span());
  }

  std::vector<Figure::Point> on_page(std::vector<Figure::Point> points, std::size_t figure) const {
    for (Figure::Point& p : points) p = {column(p.x), row(p.y, figure)};
    return points;
  }

  // Colours that stay apart for readers with a weak sense of red and green; a partition goes from light to dark.
  unsigned hue(std::size_t figure) const {
    constexpr std::array distinct{0x14508CU, 0xD55E00U, 0x009E73U, 0xCC79A7U,
                                  0xE69F00U, 0x56B4E9U, 0x6A3D9AU, 0x555555U};
    constexpr std::array rising{0xF5EBA0U, 0x9CD67AU, 0x35B0A0U, 0x3178B4U, 0x5A3A96U};
    if (!chart_.is_partition)
      return mixed(distinct.at(figure % distinct.size()), 0, figure < distinct.size() ? 0 : 0.4);
    const double place = (rising.size() - 1.0) * static_cast<double>(figure) /
                         std::max(1.0, static_cast<double>(chart_.figures.size()) - 1);
    const std::size_t step = std::min(static_cast<std::size_t>(place), rising.size() - 2);
    return mixed(rising.at(step), rising.at(step + 1), place - static_cast<double>(step));
  }
  Colour ink(std::size_t figure) const { return {chart_.is_partition ? mixed(hue(figure), 0, 0.3) : hue(figure)}; }
  Colour wash(std::size_t figure) const { return {hue(figure), chart_.is_partition ? 1 : 0.24}; }

  // One path, so that no seam shows between neighbouring cells.
  void add_regions(std::size_t figure) {
    Drawing::Mark mark{.role = "region", .fill = wash(figure)};
    for (const auto& outline : chart_.figures[figure].regions) mark.lines.push_back(on_page(outline, figure));
    if (!mark.lines.empty()) page_.clipped.push_back(std::move(mark));
  }

  void add_boundaries(std::size_t figure) {
    using enum Figure::Style;
    constexpr Colour of_cells{0xC4702A}, white{0xFFFFFF};
    const auto role = [](Figure::Style style) {
      return style == included ? "included" : style == excluded ? "excluded" : "cell";
    };
    const bool shows_excluded = !chart_.is_partition || is_line_;
    for (const auto& [points, style] : chart_.figures[figure].curves) {
      if (style == excluded && !shows_excluded) continue;
      const double width = style == scaffold ? 0.8 : is_line_ ? 5 : 2;
      page_.clipped.push_back({role(style),
                               {on_page(points, figure)},
                               {},
                               style == scaffold ? of_cells : ink(figure),
                               width,
                               style == excluded});
    }
    for (const auto& [point, style] : chart_.figures[figure].dots) {
      if (style == excluded && !shows_excluded) continue;
      Drawing::Mark dot{.role = role(style), .lines = {on_page({point}, figure)}, .fill = of_cells, .radius = 2.2};
      if (style != scaffold)
        dot = {dot.role,
               dot.lines,
               style == included ? ink(figure) : white,
               ink(figure),
               1.8,
               false,
               shows_excluded ? 4.0 : 2.0};
      page_.unclipped.push_back(std::move(dot));
    }
  }

  void add_axes() {
    const double left = page_.window.left, top = page_.window.top;
    const auto rule = [&](Figure::Point from, Figure::Point to, bool is_axis) {
      page_.clipped.push_back({.role = "grid", .lines = {{from, to}}, .stroke = Colour{0, is_axis ? 0.4 : 0.07}});
    };
    for (const auto& [place, text] : x_ticks_) {
      rule({column(place), top}, {column(place), bottom()}, text == "0" && !is_line_);
      if (!text.empty()) page_.texts.push_back({text, {column(place), bottom() + 20}, Anchor::middle});
    }
    page_.texts.push_back({fitted(chart_.axes[0], side, 15), {left + side / 2, bottom() + 44}, Anchor::middle, true});
    for (std::size_t i = 0; is_line_ && i < chart_.figures.size(); ++i)
      rule({left, row(0, i)}, {right(), row(0, i)}, true);
    if (is_line_) return;
    for (const auto& [place, text] : y_ticks_) {
      rule({left, row(place)}, {right(), row(place)}, text == "0");
      if (!text.empty()) page_.texts.push_back({text, {left - 8, row(place) + 4}, Anchor::end});
    }
    page_.texts.push_back({fitted(chart_.axes[1], side, 15), {22, top + side / 2}, Anchor::middle, true, true});
    page_.unclipped.push_back(
        {.role = "frame",
         .lines = {{{left, top}, {right(), top}, {right(), bottom()}, {left, bottom()}, {left, top}}},
         .stroke = Colour{0x666666}});
  }

  // It stands beside the window, where it hides nothing.
  void add_legend() {
    const double left = page_.width + 4;
    for (std::size_t i = 0; i < chart_.legend.size(); ++i) {
      const double middle = is_line_ ? row(0, i) : page_.window.top + legend_row * (static_cast<double>(i) + 0.5);
      const double half = chart_.figures[i].regions.empty() ? 0.5 : 6;
      const std::vector<Figure::Point> box{
          {left, middle - half}, {left + swatch, middle - half}, {left + swatch, middle + half}, {left, middle + half}};
      page_.unclipped.push_back({"legend", {box}, wash(i), ink(i), 1.5});
      page_.texts.push_back(
          {fitted(chart_.legend[i], widest_legend, 12), {left + swatch + 8, middle + 4}, Anchor::start});
      page_.width = std::max(page_.width, left + swatch + 16 + text_width(page_.texts.back().text));
      page_.height = std::max(page_.height, middle + legend_row);
    }
  }

  const Chart& chart_;
  Figure::Window window_;
  bool is_line_;
  std::vector<Tick> x_ticks_, y_ticks_;
  Drawing page_{};
};

}  // namespace

Drawing drawing_of(const Chart& chart) { return PageLayout(chart).drawn(); }

}  // namespace thom
