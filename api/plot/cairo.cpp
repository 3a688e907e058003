// PNG and PDF. Cairo is loaded only here, since that takes longer than most queries do.
#include <cairo-pdf.h>
#include <dlfcn.h>

#include <array>
#include <numbers>

#include "api/errors.hpp"
#include "api/plot/drawing.hpp"

namespace thom {
namespace {

void* cairo_function(const char* name) {
  static void* const library = dlopen("libcairo.so.2", RTLD_NOW | RTLD_LOCAL);
  void* const function = library != nullptr ? dlsym(library, name) : nullptr;
  if (function == nullptr)
    throw bad_input("PNG and PDF need the library Cairo (libcairo2), which is not installed; SVG does not");
  return function;
}

#define THOM_CAIRO(name) reinterpret_cast<decltype(&cairo_##name)>(cairo_function("cairo_" #name))

cairo_status_t append_bytes(void* text, const unsigned char* bytes, unsigned length) {
  static_cast<std::string*>(text)->append(reinterpret_cast<const char*>(bytes), length);
  return CAIRO_STATUS_SUCCESS;
}

// Owns the surface.
class Painter {
 public:
  explicit Painter(cairo_surface_t* surface) : surface_(surface), pen_(THOM_CAIRO(create)(surface)) {}
  ~Painter() {
    destroy_pen_(pen_);
    destroy_surface_(surface_);
  }
  Painter(const Painter&) = delete;
  Painter& operator=(const Painter&) = delete;

  void paint(const Drawing& drawing, double zoom) {
    THOM_CAIRO(scale)(pen_, zoom, zoom);
    choose({0xFFFFFF});
    THOM_CAIRO(paint)(pen_);
    THOM_CAIRO(set_line_join)(pen_, CAIRO_LINE_JOIN_ROUND);
    THOM_CAIRO(rectangle)(pen_, drawing.window.left, drawing.window.top, drawing.window.width, drawing.window.height);
    THOM_CAIRO(clip)(pen_);
    for (const Drawing::Mark& mark : drawing.clipped) paint(mark);
    THOM_CAIRO(reset_clip)(pen_);
    for (const Drawing::Mark& mark : drawing.unclipped) paint(mark);
    for (const Drawing::Text& label : drawing.texts) write(label);
    require(THOM_CAIRO(status)(pen_));
  }

  static void require(cairo_status_t status) {
    if (status != CAIRO_STATUS_SUCCESS)
      throw Error(Error::Cause::fault, std::string("cannot draw: ") + THOM_CAIRO(status_to_string)(status));
  }

 private:
  void choose(Drawing::Colour colour) {
    const auto part = [&](unsigned shift) { return (colour.rgb >> shift & 0xFFU) / 255.0; };
    THOM_CAIRO(set_source_rgba)(pen_, part(16), part(8), part(0), colour.opacity);
  }

  void paint(const Drawing::Mark& mark) {
    const auto line_to = THOM_CAIRO(line_to);
    for (const std::vector<Figure::Point>& line : mark.lines) {
      THOM_CAIRO(new_sub_path)(pen_);
      if (mark.radius > 0) THOM_CAIRO(arc)(pen_, line[0].x, line[0].y, mark.radius, 0, 2 * std::numbers::pi);
      for (std::size_t i = 0; mark.radius == 0 && i < line.size(); ++i) line_to(pen_, line[i].x, line[i].y);
      if (mark.fill) THOM_CAIRO(close_path)(pen_);
    }
    if (mark.fill) {
      choose(*mark.fill);
      THOM_CAIRO(fill_preserve)(pen_);
    }
    if (mark.stroke) {
      constexpr std::array dashes{dash_length, dash_gap};
      choose(*mark.stroke);
      THOM_CAIRO(set_line_width)(pen_, mark.width);
      THOM_CAIRO(set_dash)(pen_, dashes.data(), mark.is_dashed ? 2 : 0, 0);
      THOM_CAIRO(stroke)(pen_);
    }
    THOM_CAIRO(new_path)(pen_);
  }

  void write(const Drawing::Text& label) {
    THOM_CAIRO(save)(pen_);
    choose({0});
    THOM_CAIRO(select_font_face)
    (pen_, "sans-serif", label.names_axis ? CAIRO_FONT_SLANT_ITALIC : CAIRO_FONT_SLANT_NORMAL,
     CAIRO_FONT_WEIGHT_NORMAL);
    THOM_CAIRO(set_font_size)(pen_, label.size());
    cairo_text_extents_t extents{};
    THOM_CAIRO(text_extents)(pen_, label.text.c_str(), &extents);
    THOM_CAIRO(translate)(pen_, label.place.x, label.place.y);
    if (label.runs_upwards) THOM_CAIRO(rotate)(pen_, -std::numbers::pi / 2);
    THOM_CAIRO(move_to)(pen_, -extents.x_advance * static_cast<int>(label.anchor) / 2, 0);
    THOM_CAIRO(show_text)(pen_, label.text.c_str());
    THOM_CAIRO(restore)(pen_);
  }

  decltype(&cairo_destroy) destroy_pen_ = THOM_CAIRO(destroy);
  decltype(&cairo_surface_destroy) destroy_surface_ = THOM_CAIRO(surface_destroy);
  cairo_surface_t* surface_;
  cairo_t* pen_;
};

}  // namespace

std::string png_of(const Drawing& drawing) {
  constexpr double zoom = 3;  // for print
  std::string bytes;
  cairo_surface_t* const surface = THOM_CAIRO(image_surface_create)(
      CAIRO_FORMAT_RGB24, static_cast<int>(zoom * drawing.width), static_cast<int>(zoom * drawing.height));
  Painter painter(surface);
  painter.paint(drawing, zoom);
  Painter::require(THOM_CAIRO(surface_write_to_png_stream)(surface, append_bytes, &bytes));
  return bytes;
}

std::string pdf_of(const Drawing& drawing) {
  constexpr double points_per_pixel = 0.75;
  std::string bytes;
  Painter(THOM_CAIRO(pdf_surface_create_for_stream)(append_bytes, &bytes, points_per_pixel * drawing.width,
                                                    points_per_pixel * drawing.height))
      .paint(drawing, points_per_pixel);
  return bytes;
}

#undef THOM_CAIRO

}  // namespace thom
