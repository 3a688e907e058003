#include <array>
#include <charconv>

#include "api/output/json.hpp"
#include "api/plot/drawing.hpp"
#include "lang/text/unicode.hpp"

namespace thom {
namespace {

std::string attribute(const std::string& name, double value) { return " " + name + "='" + fixed_point(value, 1) + "'"; }

std::string as_xml(std::string_view text) {
  std::string escaped;
  for (Character next{}; (next = first_character(text)).size > 0; text.remove_prefix(next.size)) {
    const char32_t c = next.code;
    const bool is_forbidden = c < ' ' || c == 0xFFFE || c == 0xFFFF;
    escaped += c == '<'       ? "&lt;"
               : c == '>'     ? "&gt;"
               : c == '&'     ? "&amp;"
               : is_forbidden ? " "
                              : text.substr(0, next.size);
  }
  return escaped;
}

std::string paint(const std::string& name, const std::optional<Drawing::Colour>& colour) {
  if (!colour) return "";
  char digits[8];
  const std::string hex(digits + 1,
                        std::to_chars(std::begin(digits), std::end(digits), 0x1000000U | colour->rgb, 16).ptr);
  return " " + name + "='#" + hex + "'" +
         (colour->opacity < 1 ? " " + name + "-opacity='" + fixed_point(colour->opacity, 2) + "'" : "");
}

std::string element(const Drawing::Mark& mark) {
  std::string text =
      (mark.radius > 0 ? "<circle class='" : "<path class='") + mark.role + "'" + paint("fill", mark.fill);
  if (mark.stroke) text += paint("stroke", mark.stroke) + attribute("stroke-width", mark.width);
  if (mark.is_dashed)
    text += " stroke-dasharray='" + fixed_point(dash_length, 0) + " " + fixed_point(dash_gap, 0) + "'";
  if (mark.radius > 0) {
    return text + attribute("r", mark.radius) + attribute("cx", mark.lines[0][0].x) +
           attribute("cy", mark.lines[0][0].y) + "/>\n";
  }
  text += " d='";
  for (const std::vector<Figure::Point>& line : mark.lines) {
    for (const Figure::Point& p : line)
      text.append(&p == line.data() ? "M" : " ").append(fixed_point(p.x, 1)).append(",").append(fixed_point(p.y, 1));
    if (mark.fill) text += "Z\n";
  }
  return text + "'/>\n";
}

std::string element(const Drawing::Text& label) {
  const auto [x, y] = label.place;
  std::string text = "<text" + (label.runs_upwards ? attribute("x", -y) + attribute("y", x) + " transform='rotate(-90)'"
                                                   : attribute("x", x) + attribute("y", y));
  text.append(" text-anchor='")
      .append(std::array{"start", "middle", "end"}.at(static_cast<int>(label.anchor)))
      .append("'");
  if (label.names_axis) text += attribute("font-size", label.size()) + " font-style='italic'";
  return text + ">" + as_xml(label.text) + "</text>\n";
}

}  // namespace

std::string svg_of(const Drawing& drawing) {
  const Drawing::Box& box = drawing.window;
  // Pictures in one page share their identifiers, so the name of the window says where it is.
  const std::string window = "window-" + fixed_point(box.left, 0) + "-" + fixed_point(box.height, 0);
  std::string text = "<svg xmlns='http://www.w3.org/2000/svg'" + attribute("width", drawing.width) +
                     attribute("height", drawing.height) + " viewBox='0 0 " + fixed_point(drawing.width, 1) + " " +
                     fixed_point(drawing.height, 1) + "' font-family='sans-serif' font-size='12'>\n<title>" +
                     as_xml(drawing.title) +
                     "</title>\n<rect width='100%' height='100%' fill='white'/>\n<clipPath id='" + window + "'><rect" +
                     attribute("x", box.left) + attribute("y", box.top) + attribute("width", box.width) +
                     attribute("height", box.height) + "/></clipPath>\n<g clip-path='url(#" + window +
                     ")' fill='none' stroke-linejoin='round'>\n";
  for (const Drawing::Mark& mark : drawing.clipped) text += element(mark);
  text += "</g>\n<g fill='none'>\n";
  for (const Drawing::Mark& mark : drawing.unclipped) text += element(mark);
  text += "</g>\n";
  for (const Drawing::Text& label : drawing.texts) text += element(label);
  return text + "</svg>\n";
}

}  // namespace thom
