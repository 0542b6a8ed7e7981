#include "io/report/figures/interval_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/export/tables.hpp"
#include "io/report/figures/colours.hpp"
#include "io/report/figures/plot.hpp"

namespace blockggm::report {

bool Estimate::has_interval() const {
  return std::isfinite(lower) && std::isfinite(upper);
}

std::string Estimate::text() const {
  const double size = std::fmax(std::abs(mean), std::fmax(std::abs(lower), std::abs(upper)));
  const bool is_count = lower == std::round(lower) && upper == std::round(upper);
  const bool is_short = is_count || size >= 10 || size < 0.01;
  const auto number = [&](double value) {
    return is_short ? short_number(value) : fixed_number(value);
  };
  if (!has_interval()) return number(mean);
  return fmt::format("{} ({}, {})", number(mean), number(lower), number(upper));
}

Estimate weight_estimate(const PosteriorSummary& posterior, int i, int j) {
  Estimate estimate{pair_name(posterior, i, j), posterior.edge_weight(i, j)};
  if (const MatrixInterval& ends = posterior.edge_weight_interval; ends.lower.size() > 0) {
    estimate.lower = ends.lower(i, j);
    estimate.upper = ends.upper(i, j);
  }
  return estimate;
}

Svg interval_plot(const std::string& title, const std::vector<Estimate>& estimates, double width) {
  const int rows = count(estimates);
  PlotAxis x{title, {0, 0}};
  // A pair of names needs more room than an axis gives a label.
  std::vector<std::string> names;
  double margin = 0;
  for (const Estimate& estimate : estimates) {
    x.range.include({estimate.mean, estimate.lower, estimate.upper});
    names.push_back(shorten_pair(estimate.name, 39));
    margin = std::max(margin, 16 + Svg::text_width(names.back()));
  }
  x.range = x.range.padded();
  Plot plot({std::max(width, margin + width / 2 + 40),
             54 + std::clamp(28.0 - 0.5 * rows, 17.0, 26.0) * rows},
            x, {"", {}, std::vector<std::string>(rows)}, margin);
  plot.rule(0, stroke(kMuted));
  for (int row = 0; row < rows; ++row) {
    const Estimate& estimate = estimates[row];
    const std::string colour = !estimate.colour.empty() ? estimate.colour
                               : estimate.mean < 0      ? kNegative
                                                        : kPositive;
    plot.text({margin - 7, plot.at(0, row).y}, names[row], Anchor::kEnd);
    if (estimate.has_interval()) {
      plot.line({plot.at(estimate.lower, row), plot.at(estimate.upper, row)},
                stroke(colour, 2.5, 0.55));
    }
    plot.circle(plot.at(estimate.mean, row), 3.6, fill(colour),
                estimate.name + ": " + estimate.text());
  }
  return plot;
}

}  // namespace blockggm::report
