#include "window.hpp"

#include <algorithm>

namespace clpq::detail {
namespace {

Rational power_of_ten(std::int64_t exponent) { return Rational("1e" + std::to_string(exponent)); }

/// count * 10^exponent, exactly, unless it is too long to show.
std::string decimal(const Integer& count, std::int64_t exponent) {
  constexpr std::size_t longest = 18;
  if (count.is_zero()) return "0";
  std::string text = to_string(abs(count));
  const auto places = static_cast<std::size_t>(std::abs(exponent));
  if (places > 6) {
    text += 'e' + std::to_string(exponent);
  } else if (exponent >= 0) {
    text.append(places, '0');
  } else {
    text.insert(0, places + 1 - std::min(text.size(), places + 1), '0');
    text.insert(text.size() - places, 1, '.');
  }
  if (text.size() > longest) text = "…" + text.substr(text.size() - longest);
  return count.sign() < 0 ? "−" + text : text;
}

void include(Window& window, const PlanePoint& point) {
  for (const std::size_t axis : {0U, 1U}) {
    window[axis] = {std::min(window[axis].low, point[axis]),
                    std::max(window[axis].high, point[axis])};
  }
}

void widen(Extent& range, const Rational& by) { range = {range.low - by / 2, range.high + by / 2}; }

}  // namespace

std::vector<Tick> Extent::ticks() const {
  const Rational least_step = width() / 10;
  const auto bits = [](const Integer& part) { return static_cast<std::int64_t>(part.bits()); };
  std::int64_t exponent =
      (bits(least_step.numerator()) - bits(least_step.denominator())) * 30103 / 100000 - 2;
  while (5 * power_of_ten(exponent) < least_step) ++exponent;
  const Rational unit = power_of_ten(exponent);
  const int stride = unit >= least_step ? 1 : 2 * unit >= least_step ? 2 : 5;
  std::vector<Tick> all;
  for (Integer count = ceil(low / unit / stride) * stride; count * unit <= high; count += stride) {
    all.push_back({count * unit, decimal(count, exponent)});
  }
  return all;
}

Window window_around(std::span<const Outline> outlines) {
  std::vector<PlanePoint> anchors;
  for (const Outline& outline : outlines) {
    for (const Corner& corner : outline.corners) anchors.push_back(corner.point);
    for (const Stretch& edge : outline.edges) {
      if (!edge.ends[0] && !edge.ends[1]) anchors.push_back(edge.origin);
    }
  }
  const PlanePoint first = anchors.empty() ? PlanePoint() : anchors[0];
  Window window{{{first[0], first[0]}, {first[1], first[1]}}};
  for (const PlanePoint& anchor : anchors) include(window, anchor);

  // The size of things along each axis, where a flat one borrows the other's.
  PlanePoint size{window[0].width(), window[1].width()};
  if (size == PlanePoint()) size.fill(std::max({Rational(1), abs(first[0]), abs(first[1])}));
  if (size[0].is_zero() || size[1].is_zero()) size.fill(size[0] + size[1]);

  for (const Outline& outline : outlines) {
    for (const Stretch& edge : outline.edges) {
      const Rational reach =
          (edge.ends[0] || edge.ends[1] ? Rational(3, 2) : Rational(1, 4)) /
          std::max(abs(edge.direction[0] / size[0]), abs(edge.direction[1] / size[1]));
      if (!edge.ends[0]) include(window, edge.at(edge.ends[1].value_or(0) - reach));
      if (!edge.ends[1]) include(window, edge.at(edge.ends[0].value_or(0) + reach));
    }
  }
  for (const std::size_t axis : {0U, 1U}) {
    Extent& range = window[axis];
    if (range.low <= size[axis] && range.high >= -size[axis]) {
      range = {std::min<Rational>(range.low, 0), std::max<Rational>(range.high, 0)};
    }
    widen(range, std::max<Rational>(size[axis] - range.width(), 0));
    widen(range, range.width() / 4);
  }
  // Similar ranges become equal, so that angles are true.
  const Rational wider = std::max(window[0].width(), window[1].width());
  for (Extent& range : window) {
    if (3 * range.width() >= wider) widen(range, wider - range.width());
  }
  return window;
}

}  // namespace clpq::detail
