#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/posterior/summary.hpp"
#include "io/report/figures/svg.hpp"

namespace blockggm::report {

/// A posterior mean and, unless its ends are NaN, its credible interval.
struct Estimate {
  std::string name;
  double mean = 0;
  double lower = std::numeric_limits<double>::quiet_NaN();
  double upper = std::numeric_limits<double>::quiet_NaN();
  std::string colour = {};  ///< If empty, that of its sign.

  bool has_interval() const;
  /// "0.310 (0.250, 0.380)". Counts, and numbers far from 1, have three significant digits.
  std::string text() const;
};

/// The weight of the edge, or of the arrow, from i to j.
Estimate weight_estimate(const PosteriorSummary& posterior, int i, int j);

/// A row for each estimate, from the top down, on an axis that includes 0. It is `width` pixels
/// wide unless the names need more.
Svg interval_plot(const std::string& title, const std::vector<Estimate>& estimates,
                  double width = 540);

}  // namespace blockggm::report
