#include "io/report/figures/box_plot.hpp"

#include <fmt/format.h>

#include "core/base/matrix.hpp"
#include "core/posterior/diagnostics.hpp"
#include "io/export/text.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/plot.hpp"

namespace blockggm::report {
namespace {

void draw_box(Plot& plot, int row, const std::vector<double>& values) {
  constexpr double kHalfHeight = 0.28;
  const std::string colour = category_colour(row);
  const double lower = quantile(values, 0.25);
  const double median = quantile(values, 0.5);
  const double upper = quantile(values, 0.75);
  const double reach = 1.5 * (upper - lower);
  Range whiskers{lower, upper};
  for (const double value : values) {
    if (value >= lower - reach && value <= upper + reach) {
      whiskers.include({value});
    } else {
      plot.circle(plot.at(value, row), 2.6, stroke(colour, 1.2), short_number(value));
    }
  }
  plot.line({plot.at(whiskers.low, row), plot.at(lower, row)}, stroke(colour, 1.5));
  plot.line({plot.at(upper, row), plot.at(whiskers.high, row)}, stroke(colour, 1.5));
  const Point corner = plot.at(lower, row - kHalfHeight);
  const Point opposite = plot.at(upper, row + kHalfHeight);
  plot.rect(corner, {opposite.x - corner.x, opposite.y - corner.y},
            fmt::format(R"({} stroke="{}")", fill(colour, 0.3), colour),
            fmt::format("median {}, quartiles {} and {}", short_number(median), short_number(lower),
                        short_number(upper)));
  plot.line({plot.at(median, row - kHalfHeight), plot.at(median, row + kHalfHeight)},
            stroke(colour, 3));
}

}  // namespace

Svg box_plot(const std::string& title, const std::vector<std::string>& names,
             const std::vector<std::vector<double>>& samples) {
  Range range;
  for (const std::vector<double>& values : samples) range.include(values);
  Plot plot({540, 64.0 + 36 * count(names)}, {title, range.padded()}, {"", {}, names});
  for (int row = 0; row < count(samples); ++row) {
    if (!samples[row].empty()) draw_box(plot, row, samples[row]);
  }
  return plot;
}

}  // namespace blockggm::report
