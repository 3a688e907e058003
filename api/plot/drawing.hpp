// A picture as shapes and texts, in pixels from the upper left corner, and the file formats that it can take.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "api/plot/figure.hpp"

namespace thom {

struct Drawing {
  struct Colour {
    unsigned rgb;
    double opacity = 1;
  };
  struct Box {
    double left, top, width, height;
  };
  struct Mark {
    std::string role;                               // its class in SVG
    std::vector<std::vector<Figure::Point>> lines;  // closed if it is filled; for a dot, only its centre
    std::optional<Colour> fill, stroke;
    double width = 1;  // of the stroke
    bool is_dashed = false;
    double radius = 0;  // of a dot
  };
  struct Text {
    enum class Anchor { start, middle, end };
    std::string text;
    Figure::Point place;  // on the baseline
    Anchor anchor;
    bool names_axis = false;  // then it is larger, and in italics
    bool runs_upwards = false;

    double size() const { return names_axis ? 15 : 12; }
  };

  std::string title;
  double width, height;
  Box window;
  std::vector<Mark> clipped, unclipped;  // to the window; painted in this order
  std::vector<Text> texts;
};

inline constexpr double dash_length = 6, dash_gap = 5;

std::string svg_of(const Drawing& drawing);

// These use the library Cairo, and throw Error if it is not installed.
std::string png_of(const Drawing& drawing);
std::string pdf_of(const Drawing& drawing);

}  // namespace thom
