#include <clpq/plot.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "parts.hpp"
#include "window.hpp"

namespace clpq {
namespace detail {
namespace {

// Lengths are in pixels. The drawing's own origin is the top left corner of its square frame.
constexpr double side = 400, top_margin = 30, letter = 8, legend_row = 24;

/// Okabe and Ito's colours, which stay apart for the colour-blind.
const char* colour_of(std::size_t index) {
  static constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};
  return colours[index % colours.size()];
}

// A length to a tenth of a pixel, in any locale.
std::string as_text(double length) {
  std::array<char, 320> digits{};
  std::string text(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(),
                                                length, std::chars_format::fixed, 1)
                                      .ptr);
  if (text.ends_with(".0")) text.resize(text.size() - 2);
  return text;
}
std::string as_text(std::string_view text) { return std::string(text); }

// Replaces each {} by the next value.
template <class... Values>
std::string filled(std::string_view pattern, const Values&... values) {
  std::string text;
  for (const std::string& value : {as_text(values)...}) {
    const std::size_t place = pattern.find("{}");
    (text += pattern.substr(0, place)) += value;
    pattern.remove_prefix(place + 2);
  }
  return text += pattern;
}

// XML has no control characters, surrogates, U+FFFE or U+FFFF, so each of those becomes a blank.
std::string escaped(std::string_view text) {
  std::string safe;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view next = text.substr(at, 3);
    const bool is_forbidden =
        next.size() == 3 &&
        ((next >= "\xED\xA0" && next < "\xEE") || next == "\xEF\xBF\xBE" || next == "\xEF\xBF\xBF");
    switch (text[at]) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '"': safe += "&quot;"; break;
      default: safe += is_forbidden || next < " " ? ' ' : text[at];
    }
    if (is_forbidden) at += 2;
  }
  return safe;
}

double width_of(std::string_view text) {
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  return letter * static_cast<double>(std::ranges::count_if(text, starts_character));
}

struct Pixel {
  double x;
  double y;
};

class Drawing {
 public:
  explicit Drawing(Window window) : window_(std::move(window)) {}

  void axes(const std::string& x_name, const std::string& y_name) {
    double next_free = -HUGE_VAL;
    for (const Tick& tick : window_[0].ticks()) {
      const double x = pixel({tick.value, window_[1].low}).x, half = width_of(tick.label) / 2;
      grid_line({x, 0}, {x, side}, tick);
      if (x - half < next_free) continue;
      text({x, side + 18}, "middle", tick.label);
      next_free = x + half + letter;
    }
    for (const Tick& tick : window_[1].ticks()) {
      const double y = pixel({window_[0].low, tick.value}).y;
      grid_line({0, y}, {side, y}, tick);
      text({-6, y + 4}, "end", tick.label);
    }
    add(R"(<rect width="{}" height="{}" fill="none" stroke="#bbb"/>)", side, side);
    text({side / 2, side + 38}, "middle", x_name, R"( font-style="italic")");
    text({0, -10}, "middle", y_name, R"( font-style="italic")");
  }

  void region(const Outline& outline, const char* colour, const Control& control) {
    if (!outline.has_area) return;
    const auto& [xs, ys] = window_;
    std::string points;
    for (const PlanePoint& point : outline.intersect(
             {{xs.low, ys.low}, {xs.high, ys.low}, {xs.high, ys.high}, {xs.low, ys.high}},
             control)) {
      points += filled("{}{},{}", points.empty() ? "" : " ", pixel(point).x, pixel(point).y);
    }
    add(R"(<polygon class="region" points="{}" fill="{}" fill-opacity="0.2"/>)", points, colour);
  }

  void edges(const Outline& outline, const char* colour) {
    const auto& [xs, ys] = window_;
    const std::vector<HalfPlane> frame{
        {{1, 0}, -xs.low}, {{-1, 0}, xs.high}, {{0, 1}, -ys.low}, {{0, -1}, ys.high}};
    for (const Stretch& edge : outline.edges) {
      Stretch seen = edge;
      if (!seen.clip(frame)) continue;
      const std::array ends{pixel(seen.at(*seen.ends[0])), pixel(seen.at(*seen.ends[1]))};
      line(ends[0], ends[1], colour, outline.has_area ? 2 : 3.5,
           edge.is_strict ? R"( class="strict edge" stroke-dasharray="7 5")" : R"( class="edge")");
      for (const std::size_t i : {0U, 1U}) {
        if (!edge.ends[i]) arrow(ends[1 - i], ends[i], colour);
      }
    }
  }

  void corners(const Outline& outline, const char* colour) {
    const double radius = outline.has_area ? 3.5 : outline.edges.empty() ? 6 : 4.5;
    for (const auto& [point, is_included] : outline.corners) {
      add(R"(<circle class="{}" cx="{}" cy="{}" r="{}" fill="{}" stroke="{}" stroke-width="1.5"/>)",
          is_included ? "corner" : "open corner", pixel(point).x, pixel(point).y, radius,
          is_included ? colour : "white", colour);
    }
  }

  void legend(std::size_t row, const std::string& label, const Outline& outline,
              const char* colour) {
    const double x = side + 20, y = 10 + legend_row * static_cast<double>(row);
    if (outline.has_area) {
      add(R"(<rect x="{}" y="{}" width="20" height="14" fill="{}" fill-opacity="0.2" stroke="{}"/>)",
          x, y - 7, colour, colour);
    } else if (!outline.edges.empty()) {
      line({x, y}, {x + 20, y}, colour, 3.5);
    } else if (!outline.is_empty) {
      add(R"(<circle cx="{}" cy="{}" r="6" fill="{}"/>)", x + 10, y, colour);
    }
    text({x + 28, y + 4}, "start",
         label + (outline.is_empty       ? " (empty)"
                  : outline.is_unbounded ? " (unbounded)"
                                         : ""));
  }

  std::string document() const {
    const double x = std::floor(left_) - 8, y = -top_margin, width = std::ceil(right_) + 8 - x,
                 height = bottom_ + 10 - y;
    return filled(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="{} {} {} {}" font-family="sans-serif" font-size="13">
<rect x="{}" y="{}" width="{}" height="{}" fill="white"/>
{}</svg>
)",
        width, height, x, y, width, height, x, y, width, height, body_);
  }

 private:
  /// The position stays exact until the last step, so that numbers of any size are placed rightly.
  Pixel pixel(const PlanePoint& point) const {
    const auto share = [&](std::size_t axis) {
      return ((point[axis] - window_[axis].low) / window_[axis].width()).to_double();
    };
    return {side * share(0), side * (1 - share(1))};
  }

  template <class... Values>
  void add(std::string_view element, const Values&... values) {
    body_ += filled(element, values...) + '\n';
  }

  void line(Pixel from, Pixel to, const char* colour, double width, const char* more = "") {
    add(R"(<line x1="{}" y1="{}" x2="{}" y2="{}" stroke="{}" stroke-width="{}"{}/>)", from.x,
        from.y, to.x, to.y, colour, width, more);
  }

  void grid_line(Pixel from, Pixel to, const Tick& tick) {
    if (tick.value.is_zero())
      line(from, to, "#555", 1, R"( class="axis")");
    else
      line(from, to, "#e8e8e8", 1);
  }

  void arrow(Pixel from, Pixel tip, const char* colour) {
    add(R"svg(<path class="arrow" d="M5,0 L-9,6 L-9,-6 Z" fill="{}" transform="translate({} {}) rotate({})"/>)svg",
        colour, tip.x, tip.y, std::atan2(tip.y - from.y, tip.x - from.x) * 180 / std::numbers::pi);
  }

  /// The document grows to hold it.
  void text(Pixel at, std::string_view anchor, const std::string& content, const char* more = "") {
    const double width = width_of(content), start = at.x - (anchor == "end"      ? width
                                                            : anchor == "middle" ? width / 2
                                                                                 : 0);
    left_ = std::min(left_, start);
    right_ = std::max(right_, start + width);
    bottom_ = std::max(bottom_, at.y);
    add(R"(<text x="{}" y="{}" text-anchor="{}"{}>{}</text>)", at.x, at.y, anchor, more,
        escaped(content));
  }

  Window window_;
  std::string body_;
  double left_ = 0, right_ = side, bottom_ = side;
};

}  // namespace
}  // namespace detail

std::string draw_svg(std::span<const Figure> figures, const std::string& x_name,
                     const std::string& y_name, const Control& control) {
  using detail::colour_of;
  using detail::Drawing;
  std::vector<detail::Outline> outlines;
  for (const Figure& figure : figures) {
    detail::require_dimension(2, figure.polyhedron.dimension());
    figure.polyhedron.prepare(control);
    outlines.emplace_back(figure.polyhedron, control);
  }
  Drawing drawing(window_around(outlines));
  drawing.axes(x_name, y_name);
  // Lines and points lie over the regions, whatever the order of the list.
  for (std::size_t i = 0; i < outlines.size(); ++i)
    drawing.region(outlines[i], colour_of(i), control);
  for (const bool has_area : {true, false}) {
    for (const auto draw : {&Drawing::edges, &Drawing::corners}) {
      for (std::size_t i = 0; i < outlines.size(); ++i) {
        if (outlines[i].has_area == has_area) (drawing.*draw)(outlines[i], colour_of(i));
      }
    }
  }
  for (std::size_t i = 0; i < outlines.size(); ++i)
    drawing.legend(i, figures[i].label, outlines[i], colour_of(i));
  return drawing.document();
}

}  // namespace clpq
