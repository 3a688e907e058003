#include "api/plot/ticks.hpp"

#include <algorithm>
#include <charconv>

#include "lang/text/unicode.hpp"

namespace thom {
namespace {

// With the digits that tell it from its neighbours at this distance.
std::string tick_text(double value, double step) {
  const double size = std::abs(value);
  if (size < step / 2) return "0";
  const bool is_plain = size >= 1e-4 && (size < 1e6 || (size < 1e12 && size > 1e3 * step));
  const int digits = std::clamp(static_cast<int>(std::log10(size / step)) + 2,
                                is_plain ? static_cast<int>(std::log10(size)) + 2 : 1, 16);
  char text[40];
  return {text,
          std::to_chars(std::begin(text), std::end(text), value, std::chars_format::general, std::max(digits, 1)).ptr};
}

// 1, 2 or 5 times a power of ten.
double round_step(double least) {
  const double unit = std::pow(10.0, std::floor(std::log10(least)));
  return unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
}

std::vector<Tick> even_ticks(Figure::Range range, Scale scale, int most) {
  const double low = scale.value_at(range.low), high = scale.value_at(range.high),
               step = round_step((high - low) / most);
  std::vector<Tick> ticks;
  for (int i = 0; i <= most; ++i) {
    const double value = (std::ceil(low / step) + i) * step;
    if (value <= high) ticks.push_back({scale.place_of(value), tick_text(value, step)});
  }
  return ticks;
}

std::vector<Tick> decade_ticks(Figure::Range range, int most) {
  const auto stride = static_cast<long>(std::max(1.0, round_step(range.span() / most)));
  std::vector<Tick> ticks;
  for (auto decade = static_cast<long>(std::floor(range.low)); static_cast<double>(decade) <= range.high; ++decade) {
    for (int digit = 1; digit < (stride == 1 ? 10 : 2) && decade % stride == 0; ++digit) {
      const double place = static_cast<double>(decade) + std::log10(digit), value = digit * std::pow(10.0, decade);
      const bool has_text = digit == 1 || (3 * range.span() <= most && (digit == 2 || digit == 5));
      if (place >= range.low && place <= range.high) ticks.push_back({place, has_text ? tick_text(value, value) : ""});
    }
  }
  return ticks;
}

}  // namespace

double text_width(std::string_view text, double font_size) {
  double ems = 0;
  for (Character next{}; (next = first_character(text)).size > 0; text.remove_prefix(next.size)) {
    const bool is_wide = next.code > 127 || (next.code >= '<' && next.code <= 'Z') ||
                         std::u32string_view(U"mw+^#%&~").find(next.code) != std::u32string_view::npos;
    ems += next.code == ' ' || next.code == '.' ? 0.35 : is_wide ? 1 : 0.65;
  }
  return ems * font_size;
}

std::vector<Tick> ticks_for(Figure::Range range, Scale scale, double length, bool is_horizontal) {
  constexpr double gap = 10, line_height = 14;
  for (int most = 10;; --most) {
    std::vector<Tick> ticks =
        scale.is_logarithmic && range.span() > 0.8 ? decade_ticks(range, most) : even_ticks(range, scale, most);
    double free_from = -HUGE_VAL;
    const bool fit = std::ranges::all_of(ticks, [&](const Tick& tick) {
      if (tick.text.empty()) return true;
      const double middle = length * (tick.place - range.low) / range.span();
      const double half = ((is_horizontal ? text_width(tick.text) : line_height) + gap) / 2;
      return std::exchange(free_from, middle + half) <= middle - half;
    });
    if (fit || most == 1) return ticks;
  }
}

}  // namespace thom
