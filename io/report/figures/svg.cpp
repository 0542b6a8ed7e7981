#include "io/report/figures/svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/export/text.hpp"
#include "io/report/figures/colours.hpp"

namespace blockggm::report {
namespace {

constexpr int kLabelColumns = 26;

}  // namespace

void Svg::shape(std::string_view tag, std::string_view geometry, std::string_view style,
                std::string_view tip, std::string_view content) {
  open(tag, fmt::format("{} {}", geometry, style), tip);
  body_ += escape_markup(content);
  close(tag);
}

void Svg::open(std::string_view tag, std::string_view attributes, std::string_view tip) {
  body_ += fmt::format("<{} {}>", tag, attributes);
  if (!tip.empty()) body_ += "<title>" + escape_markup(tip) + "</title>";
}

void Svg::close(std::string_view tag) {
  body_ += fmt::format("</{}>\n", tag);
}

void Svg::rect(Point corner, Point size, std::string_view style, std::string_view tip) {
  shape("rect",
        fmt::format(R"(x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", corner.x, corner.y,
                    size.x, size.y),
        style, tip);
}

void Svg::circle(Point centre, double radius, std::string_view style, std::string_view tip) {
  shape("circle", fmt::format(R"(cx="{:.1f}" cy="{:.1f}" r="{:.1f}")", centre.x, centre.y, radius),
        style, tip);
}

void Svg::path(std::string_view data, std::string_view style, std::string_view tip) {
  if (!data.empty()) shape("path", fmt::format(R"(d="{}")", data), style, tip);
}

void Svg::line(const std::vector<Point>& points, std::string_view style) {
  std::string data;
  bool drawing = false;
  for (const Point& point : points) {
    const bool finite = std::isfinite(point.x) && std::isfinite(point.y);
    if (finite) data += fmt::format("{}{:.1f} {:.1f}", drawing ? 'L' : 'M', point.x, point.y);
    drawing = finite;
  }
  path(data, style);
}

void Svg::write_text(Point at, std::string_view text, Anchor anchor, double degrees,
                     std::string_view style, std::string_view tip) {
  constexpr std::array kAnchors = {"start", "middle", "end"};
  shape(
      "text",
      fmt::format(
          R"svg(transform="translate({:.1f} {:.1f}) rotate({:.1f})" dy=".35em" text-anchor="{}")svg",
          at.x, at.y, degrees, kAnchors.at(static_cast<int>(anchor))),
      style, tip, text);
}

void Svg::label(Point at, std::string_view text, Anchor anchor, double degrees,
                std::string_view style) {
  const std::string shown = shorten(text, kLabelColumns);
  write_text(at, shown, anchor, degrees, style, shown == text ? "" : text);
}

void Svg::text(Point at, std::string_view text, Anchor anchor, double degrees,
               std::string_view style) {
  write_text(at, text, anchor, degrees, style, "");
}

void Svg::legend(const std::vector<LegendEntry>& entries) {
  constexpr double kRow = 19;
  double x = width_;
  for (const LegendEntry& entry : entries) {
    const double room = 28 + label_width({entry.label});
    if (x + room > width_) {
      x = 12;
      height_ += kRow;
    }
    rect({x, height_ - 15}, {10, 10}, fill(entry.colour) + R"( rx="2")");
    label({x + 15, height_ - 10}, entry.label, Anchor::kStart);
    x += room;
  }
}

std::string Svg::element(std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
      R"(viewBox="0 0 {0:.0f} {1:.0f}" role="img" aria-label="{2}" font-size="{3}" fill="{4}" )"
      R"(font-family="system-ui, Helvetica, Arial, sans-serif" stroke-linejoin="round">)"
      "\n{5}</svg>",
      width_, height_, escape_markup(title), kFontSize, kInk, body_);
}

double Svg::text_width(std::string_view text) {
  // The reader's font is unknown, so these suit a wide one.
  constexpr double kColumn = 8.6;
  double width = kColumn * display_width(text);
  for (const char letter : text) {
    const auto among = [letter](std::string_view letters) {
      return letters.find(letter) != letters.npos;
    };
    if (among("mwMW@%")) {
      width += 3;
    } else if (among(" .,:;'()-fijlrt")) {
      width -= 3.6;
    } else if (among("abcdeghknopqsuvxyz0123456789_")) {
      width -= 1;
    }
  }
  return width;
}

double Svg::label_width(const std::vector<std::string>& labels) {
  double width = 0;
  for (const std::string& label : labels)
    width = std::max(width, text_width(shorten(label, kLabelColumns)));
  return width;
}

std::string fill(std::string_view colour, double opacity) {
  return fmt::format(R"(fill="{}" fill-opacity="{:.2g}")", colour, opacity);
}

std::string stroke(std::string_view colour, double width, double opacity) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="{:.2g}" stroke-opacity="{:.2g}")",
                     colour, width, opacity);
}

}  // namespace blockggm::report
