#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "api/plot/chart.hpp"
#include "api/plot/ticks.hpp"
#include "tests/lang/reading.hpp"

namespace thom {
namespace {

using Style = Figure::Style;

Figure figure_for(const std::string& text, const FigureOptions& options = {}, bool is_line = false) {
  Reader reader;
  std::vector axes{reader.symbols().free_variable("x")};
  if (!is_line) axes.push_back(reader.symbols().free_variable("y"));
  return figures_of({reader.query(source_of(text)).formula}, axes, options)[0];
}

double area(const Figure& figure) {
  double twice = 0;
  for (const auto& outline : figure.regions) {
    for (std::size_t i = 0; i < outline.size(); ++i) {
      const Figure::Point& next = outline[(i + 1) % outline.size()];
      twice += outline[i].x * next.y - next.x * outline[i].y;
    }
  }
  return twice / 2;
}

double length(const Figure& figure, Style style) {
  double total = 0;
  for (const Figure::Curve& curve : figure.curves) {
    for (std::size_t i = 1; curve.style == style && i < curve.points.size(); ++i) {
      total += std::hypot(curve.points[i].x - curve.points[i - 1].x, curve.points[i].y - curve.points[i - 1].y);
    }
  }
  return total;
}

TEST(Plot, AHalfDiscHasItsAreaAndItsTwoKindsOfBoundary) {
  const Figure figure = figure_for("x^2 + y^2 < 1 and x >= 0");
  EXPECT_NEAR(area(figure), std::numbers::pi / 2, 0.01);
  EXPECT_NEAR(length(figure, Style::excluded), std::numbers::pi, 0.01);
  EXPECT_NEAR(length(figure, Style::included), 2, 0.01);
  EXPECT_EQ(length(figure, Style::scaffold), 0);
  EXPECT_EQ(std::ranges::count(figure.dots, Style::excluded, &Figure::Dot::style), 2);
  EXPECT_NEAR(figure.window.x.span(), figure.window.y.span(), 1e-9);
  EXPECT_GT(length(figure_for("x^2 + y^2 < 1 and x >= 0", {.shows_cells = true}), Style::scaffold), std::numbers::pi);
}

TEST(Plot, IsolatedPointsAndHolesShow) {
  for (const auto& [relation, style] : {std::pair("=", Style::included), std::pair("!=", Style::excluded)}) {
    const Figure figure = figure_for("(y - 30)^2 " + std::string(relation) + " (x - 20)^2 (x - 21)");
    ASSERT_EQ(figure.dots.size(), 1);
    EXPECT_EQ(figure.dots[0].style, style);
    EXPECT_NEAR(figure.dots[0].point.x, 20, 1e-9);
    EXPECT_NEAR(figure.dots[0].point.y, 30, 1e-9);
    EXPECT_GT(length(figure, style), 1);
  }
}

TEST(Plot, AnAsymptoteIsNoBoundary) {
  const Figure figure = figure_for("x y >= 1", {Figure::Range{-4, 4}, Figure::Range{-4, 4}});
  EXPECT_EQ(length(figure, Style::excluded), 0);
  EXPECT_TRUE(figure.dots.empty());
  EXPECT_NEAR(area(figure), 2 * (15 - std::log(16)), 1.5);
}

TEST(Plot, OneVariableGivesALine) {
  const Figure figure = figure_for("1 < x^2 <= 2 and x > 0 or x = -3", {}, true);
  EXPECT_NEAR(length(figure, Style::included), std::numbers::sqrt2 - 1, 1e-9);
  ASSERT_EQ(figure.dots.size(), 3);
  EXPECT_EQ(figure.dots[1].style, Style::excluded);
}

TEST(Plot, TheWindowFramesTheSet) {
  for (const char* text :
       {"(x - 1000)^2 + (y - 1000)^2 < 1", "y > 1000 (x - 50)^2 + 3", "x + y > 1000", "x > 100 and y < -7",
        "0 < y < x^2 / 1000 and 0 < x < 1", "x^2 + 10^12 y^2 < 1", "x > 10^6 y^2", "x y > 1 and x > 0"}) {
    const Figure figure = figure_for(text);
    const double share = area(figure) / (figure.window.x.span() * figure.window.y.span());
    EXPECT_TRUE(share > 0.12 && share < 0.9) << text << " fills " << share;
  }
}

TEST(Plot, OnLogarithmicAxesPowersAreStraight) {
  const Figure figure = figure_for("1 <= x <= 100 and 1 <= y <= x^2", {.x_scale = {true}, .y_scale = {true}});
  EXPECT_NEAR(area(figure), 4, 0.02);
  EXPECT_NEAR(length(figure, Style::included), 6 + std::hypot(2, 4), 0.02);
}

TEST(Plot, LabelsNeverOverlap) {
  const Figure::Range ranges[] = {{-1, 1}, {1e9, 1e9 + 0.01}, {-1.23456e-7, -1.23455e-7}, {0, 3e80}, {-120, 140}};
  for (const Figure::Range& range : ranges) {
    const Scale scale{range.low == -120};
    const Drawing page = drawing_of({{{false, {range, range}}, {false, {range, range}}},
                                     {std::string(200, 'W'), "b"},
                                     {std::string(200, 'W'), std::string(200, 'm')},
                                     "",
                                     scale,
                                     scale});
    std::vector<Drawing::Box> boxes;
    for (const Drawing::Text& label : page.texts) {
      const double width = text_width(label.text, label.size()), before = width * static_cast<int>(label.anchor) / 2;
      const auto [x, y] = label.place;
      const Drawing::Box box = label.runs_upwards ? Drawing::Box{x - label.size(), y - before, label.size(), width}
                                                  : Drawing::Box{x - before, y - label.size(), width, label.size()};
      EXPECT_TRUE(box.left >= 0 && box.top >= 0 && box.left + box.width <= page.width &&
                  box.top + box.height <= page.height)
          << label.text;
      for (const Drawing::Box& other : boxes) {
        EXPECT_FALSE(box.left < other.left + other.width && other.left < box.left + box.width &&
                     box.top < other.top + other.height && other.top < box.top + box.height)
            << label.text;
      }
      boxes.push_back(box);
    }
    const std::vector<Tick> ticks = ticks_for(range, scale, 480, true);
    ASSERT_GE(ticks.size(), 2);
    EXPECT_NE(ticks[0].text, ticks[1].text);
  }
}

TEST(Plot, LabelsStayText) {
  const std::string svg = svg_of(drawing_of({{figure_for("y > x")}, {"</text>"}, {"<script>", "a&b"}, "x < y"}));
  for (const char* part : {">&lt;/text&gt;</text>", ">&lt;script&gt;</text>", ">a&amp;b</text>",
                           "<title>x &lt; y</title>", "stroke-dasharray"}) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, part, svg);
  }
}

}  // namespace
}  // namespace thom
