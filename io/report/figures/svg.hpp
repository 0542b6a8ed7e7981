#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace blockggm::report {

struct Point {
  double x = 0;
  double y = 0;
};

enum class Anchor { kStart, kMiddle, kEnd };

struct LegendEntry {
  std::string label;
  std::string colour;
};

/// A drawing that needs no style sheet, so that it looks the same when saved alone. Lengths are
/// pixels from the top left. Text and tips are escaped here; colours and `style`, which is a list
/// of SVG attributes, must be our own.
class Svg {
 public:
  static constexpr double kFontSize = 12;

  Svg(double width, double height) : width_(width), height_(height) {}

  /// A `tip` appears when the pointer rests on the shape.
  void rect(Point corner, Point size, std::string_view style, std::string_view tip = "");
  void circle(Point centre, double radius, std::string_view style, std::string_view tip = "");
  void path(std::string_view data, std::string_view style, std::string_view tip = "");
  /// Points that are not finite leave a gap.
  void line(const std::vector<Point>& points, std::string_view style);
  /// Centred on `at` from top to bottom, turned clockwise about it by `degrees`, and shortened if
  /// it is long.
  void label(Point at, std::string_view text, Anchor anchor, double degrees = 0,
             std::string_view style = "");
  /// The same, never shortened.
  void text(Point at, std::string_view text, Anchor anchor, double degrees = 0,
            std::string_view style = "");
  /// Begins an element that holds the shapes drawn until it is closed.
  void open(std::string_view tag, std::string_view attributes, std::string_view tip = "");
  void close(std::string_view tag);
  /// Adds rows of swatches at the bottom, and makes the drawing taller.
  void legend(const std::vector<LegendEntry>& entries);

  /// The <svg> element, with `title` as its accessible name.
  std::string element(std::string_view title) const;

  double width() const { return width_; }

  /// About the pixels that `text` takes.
  static double text_width(std::string_view text);
  /// About the width of the widest of `labels` as label() draws them.
  static double label_width(const std::vector<std::string>& labels);

 private:
  void shape(std::string_view tag, std::string_view geometry, std::string_view style,
             std::string_view tip, std::string_view content = "");
  void write_text(Point at, std::string_view text, Anchor anchor, double degrees,
                  std::string_view style, std::string_view tip);

  double width_;
  double height_;
  std::string body_;
};

std::string fill(std::string_view colour, double opacity = 1);
std::string stroke(std::string_view colour, double width = 1, double opacity = 1);

}  // namespace blockggm::report
